#include "core/stats/effects/effect_system.h"

#include <algorithm>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/prefetch.h"
#include "core/stats/vectorized.h"

namespace kinscope::effects {
namespace {

using SortedRows = EffectSystem::SortedRows;

// Rows look their levels up far apart in memory, so they do it this many rows early.
constexpr std::size_t kRowsAhead = 16;

void addScaled(Lanes& sum, double factor, const Lanes& term) {
  Lanes result;  // apart from both, so that the loop becomes one instruction
  for (std::size_t j = 0; j < result.size(); ++j) result[j] = sum[j] + factor * term[j];
  sum = result;
}

Lanes sumAt(const Lanes* x, std::span<const Code> levels) {
  Lanes sum{};
  for (const Code level : levels) addScaled(sum, 1, x[level]);
  return sum;
}

void fetchLevels(const SortedRows& rows, std::size_t row, const Lanes* values) {
  if (row >= rows.ends.back()) return;
  for (const Code level : rows.levelsOf(row)) prefetch(&values[level]);
}

// Of Dx.
Lanes meanOfGroup(const SortedRows& rows, std::size_t group, const Lanes* x) {
  Lanes sum{}, mean{};
  for (Row row = group == 0 ? 0 : rows.ends[group - 1]; row < rows.ends[group]; ++row) {
    fetchLevels(rows, row + kRowsAhead, x);
    addScaled(sum, rows.weight(row), sumAt(x, rows.levelsOf(row)));
  }
  addScaled(mean, rows.inverseWeights[group], sum);
  return mean;
}

KINSCOPE_VECTORIZED void multiplyByEffects(const SortedRows& rows, const Lanes* x, Lanes* product) {
  Row row = 0;
  for (std::size_t group = 0; group < rows.ends.size(); ++group) {
    const Lanes mean = meanOfGroup(rows, group, x);
    for (; row < rows.ends[group]; ++row) {
      fetchLevels(rows, row + kRowsAhead, product);
      Lanes gap = sumAt(x, rows.levelsOf(row));
      addScaled(gap, -1, mean);
      for (const Code level : rows.levelsOf(row)) addScaled(product[level], rows.weight(row), gap);
    }
  }
}

// Calls use(row, lanes) for each row, and stores the lanes again if `use` may change them.
template <bool kStores, typename Use>
void forEachRow(Columns columns, Use use) {
  constexpr std::size_t kBlock = 256;
  std::vector<Lanes> block(kBlock);
  for (std::size_t first = 0; first < columns[0].size(); first += kBlock) {
    const std::size_t count = std::min(kBlock, columns[0].size() - first);
    for (std::size_t j = 0; j < columns.size(); ++j) {
      for (std::size_t i = 0; i < count; ++i) block[i][j] = columns[j][first + i];
    }
    for (std::size_t i = 0; i < count; ++i) use(first + i, block[i]);
    for (std::size_t j = 0; kStores && j < columns.size(); ++j) {
      for (std::size_t i = 0; i < count; ++i) columns[j][first + i] = block[i][j];
    }
  }
}

Row mostRowsOfLevel(const Groups& effect) {
  std::vector<Row> counts(effect.count);
  Row most = 0;
  for (const Code code : effect.codes) most = std::max(most, ++counts[code]);
  return most;
}

}  // namespace

EffectSystem::EffectSystem(const std::vector<Groups>& effects, const Numbers& weights)
    : largest_(&*std::ranges::max_element(effects, {}, &Groups::count)), weights_(weights) {
  const auto weightsOf = [&](const Groups& effect) {
    std::vector<double> sums(effect.count);
    for (std::size_t row = 0; row < effect.codes.size(); ++row)
      sums[effect.codes[row]] += weight(row);
    return sums;
  };
  // A draw of a bootstrap can leave a level no weight. Its sums are then zero too.
  sorted_.inverseWeights = weightsOf(*largest_);
  for (double& sum : sorted_.inverseWeights) sum = sum > 0 ? 1 / sum : 0;
  for (const Groups& effect : effects) {
    if (&effect == largest_) continue;
    others_.push_back({effect.codes.data(), static_cast<Code>(levels())});
    for (const double sum : weightsOf(effect)) levelWeights_.push_back(sum > 0 ? sum : 1);
  }
  if (others_.empty()) return;
  for (const Groups& effect : effects) mostRows_ = std::max(mostRows_, mostRowsOfLevel(effect));
  sortRows();
}

void EffectSystem::sortRows() {
  const GroupedRows members(*largest_);
  const std::span<const Row> rows = members.between(0, members.count());
  sorted_.effects = others_.size();
  for (std::size_t group = 0; group < members.count(); ++group) {
    sorted_.ends.push_back(static_cast<Row>(members.between(0, group + 1).size()));
  }
  sorted_.levels = largeArray<Code>(rows.size() * others_.size());
  sorted_.weights.resize(weights_.size());
  const Chunks chunks(rows.size());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    for (std::size_t i = chunks.begin(chunk), end = chunks.end(chunk); i < end; ++i) {
      Code* level = &sorted_.levels[i * others_.size()];
      for (const Other& other : others_) *level++ = other.first + other.codes[rows[i]];
      if (!weights_.empty()) sorted_.weights[i] = weights_[rows[i]];
    }
  });
}

void EffectSystem::fetchRow(std::size_t row, const LevelValues& ofGroups,
                            const LevelValues& ofLevels) const {
  if (row >= largest_->codes.size()) return;
  prefetch(&ofGroups[largest_->codes[row]]);
  for (const Other& other : others_) prefetch(&ofLevels[other.first + other.codes[row]]);
}

// The right side adds up gaps from the means. As D'Wy less the means' part it would save a pass,
// but the rounding of those two larger sums keeps the solver from converging.
KINSCOPE_VECTORIZED void EffectSystem::addRows(Columns columns, Sums& sums) const {
  LevelValues &means = sums.groupMeans, &right = sums.rightSide;
  const SharedArray<Code>& groups = largest_->codes;
  forEachRow<false>(columns, [&](std::size_t row, const Lanes& values) {
    if (row + kRowsAhead < groups.size()) prefetch(&means[groups[row + kRowsAhead]]);
    addScaled(means[groups[row]], weight(row), values);
  });
  for (std::size_t group = 0; group < means.size(); ++group) {
    for (double& sum : means[group]) sum *= sorted_.inverseWeights[group];
  }
  if (others_.empty()) return;
  forEachRow<false>(columns, [&](std::size_t row, const Lanes& values) {
    fetchRow(row + kRowsAhead, means, right);
    Lanes gap = values;
    addScaled(gap, -1, means[groups[row]]);
    for (const Other& other : others_) {
      addScaled(right[other.first + other.codes[row]], weight(row), gap);
    }
  });
}

EffectSystem::Sums EffectSystem::sumsOf(Columns columns) const {
  Sums sums{largeArray<Lanes>(largest_->count), largeArray<Lanes>(levels())};
  addRows(columns, sums);
  return sums;
}

LevelValues EffectSystem::times(const LevelValues& x) const {
  LevelValues product = largeArray<Lanes>(levels());
  multiplyByEffects(sorted_, x.data(), product.data());
  return product;
}

KINSCOPE_VECTORIZED void EffectSystem::subtract(Columns columns, LevelValues& means,
                                                const LevelValues& x) const {
  for (std::size_t group = 0; group < sorted_.ends.size(); ++group) {
    addScaled(means[group], -1, meanOfGroup(sorted_, group, x.data()));
  }
  forEachRow<true>(columns, [&](std::size_t row, Lanes& values) {
    fetchRow(row + kRowsAhead, means, x);
    addScaled(values, -1, means[largest_->codes[row]]);
    for (const Other& other : others_) addScaled(values, -1, x[other.first + other.codes[row]]);
  });
}

}  // namespace kinscope::effects
