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
// So many terms need no compensation.
constexpr Row kShortSum = 32;

void addScaled(Lanes& sum, double factor, const Lanes& term) {
  Lanes result;  // apart from both, so that the loop becomes one instruction
  for (std::size_t j = 0; j < result.size(); ++j) result[j] = sum[j] + factor * term[j];
  sum = result;
}

// Kahan's sum, whose rounding does not grow with the number of terms.
void addCarefully(double& sum, double& excess, double term) {
  const double before = sum;
  term -= excess;
  sum += term;
  excess = (sum - before) - term;
}

struct LongSum : Lanes {
  Lanes excess{};
};

void addScaled(LongSum& sum, double factor, const Lanes& term) {
  LongSum result = sum;
  for (std::size_t j = 0; j < result.size(); ++j) {
    addCarefully(result[j], result.excess[j], factor * term[j]);
  }
  sum = result;
}

LevelValues valuesOf(const std::vector<LongSum>& sums) { return {sums.begin(), sums.end()}; }
LevelValues valuesOf(LevelValues sums) { return sums; }

Lanes sumAt(const Lanes* x, std::span<const Code> levels) {
  Lanes sum{};
  for (const Code level : levels) addScaled(sum, 1, x[level]);
  return sum;
}

template <typename OfLevel>
void fetchLevels(const SortedRows& rows, std::size_t row, const OfLevel* values) {
  if (row >= rows.ends.back()) return;
  for (const Code level : rows.levelsOf(row)) prefetch(values + level, values + level + 1);
}

// Of Dx.
Lanes meanOfGroup(const SortedRows& rows, std::size_t group, const Lanes* x) {
  const Row first = group == 0 ? 0 : rows.ends[group - 1], last = rows.ends[group];
  Lanes mean{};
  const auto addUp = [&](auto sum) {
    for (Row row = first; row < last; ++row) {
      fetchLevels(rows, row + kRowsAhead, x);
      addScaled(sum, rows.weight(row), sumAt(x, rows.levelsOf(row)));
    }
    addScaled(mean, rows.inverseWeights[group], sum);
  };
  last - first > kShortSum ? addUp(LongSum()) : addUp(Lanes());
  return mean;
}

KINSCOPE_VECTORIZED void multiplyByEffects(const SortedRows& rows, const Lanes* x,
                                           LongSum* product) {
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

}  // namespace

EffectSystem::EffectSystem(const std::vector<Groups>& effects, const Numbers& weights)
    : largest_(&*std::ranges::max_element(effects, {}, &Groups::count)), weights_(weights) {
  const auto weightsOf = [&](const Groups& effect) {
    std::vector<double> sums = largeArray<double>(effect.count);
    if (weights.empty()) {
      for (const Code code : effect.codes) ++sums[code];
      return sums;
    }
    std::vector<double> excesses = sums;
    for (std::size_t row = 0; row < effect.codes.size(); ++row) {
      addCarefully(sums[effect.codes[row]], excesses[effect.codes[row]], weights[row]);
    }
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
  if (!others_.empty()) sortRows();
}

void EffectSystem::sortRows() {
  const GroupedRows members(*largest_);
  const std::span<const Row> rows = members.between(0, members.count());
  sorted_.effects = others_.size();
  for (std::size_t group = 0; group < members.count(); ++group) {
    sorted_.ends.push_back(static_cast<Row>(members.between(0, group + 1).size()));
    largeGroups_ = largeGroups_ || members[group].size() > kShortSum;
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

template <typename OfLevel>
void EffectSystem::fetchRow(std::size_t row, const Lanes* ofGroups, const OfLevel* ofLevels) const {
  if (row >= largest_->codes.size()) return;
  prefetch(ofGroups + largest_->codes[row]);
  for (const Other& other : others_) {
    const OfLevel* own = ofLevels + other.first + other.codes[row];
    prefetch(own, own + 1);
  }
}

template <typename Sum>
LevelValues EffectSystem::groupMeans(Columns columns) const {
  const SharedArray<Code>& groups = largest_->codes;
  std::vector<Sum> sums = largeArray<Sum>(largest_->count);
  forEachRow<false>(columns, [&](std::size_t row, const Lanes& values) {
    const Sum* ahead = &sums[groups[std::min(row + kRowsAhead, groups.size() - 1)]];
    prefetch(ahead, ahead + 1);
    addScaled(sums[groups[row]], weight(row), values);
  });
  for (std::size_t group = 0; group < sums.size(); ++group) {
    for (double& sum : sums[group]) sum *= sorted_.inverseWeights[group];
  }
  return valuesOf(std::move(sums));
}

// The right side adds up gaps from the means. As D'Wy less the means' part it would save a pass,
// but lose digits.
KINSCOPE_VECTORIZED void EffectSystem::findSums(Columns columns, Sums& sums) const {
  sums.groupMeans = largeGroups_ ? groupMeans<LongSum>(columns) : groupMeans<Lanes>(columns);
  if (others_.empty()) return;
  const Lanes* means = sums.groupMeans.data();
  std::vector<LongSum> right = largeArray<LongSum>(levels());
  forEachRow<false>(columns, [&](std::size_t row, const Lanes& values) {
    fetchRow(row + kRowsAhead, means, right.data());
    Lanes gap = values;
    addScaled(gap, -1, means[largest_->codes[row]]);
    for (const Other& other : others_) {
      addScaled(right[other.first + other.codes[row]], weight(row), gap);
    }
  });
  sums.rightSide = valuesOf(right);
}

EffectSystem::Sums EffectSystem::sumsOf(Columns columns) const {
  Sums sums;
  findSums(columns, sums);
  return sums;
}

LevelValues EffectSystem::times(const LevelValues& x) const {
  std::vector<LongSum> product = largeArray<LongSum>(levels());
  multiplyByEffects(sorted_, x.data(), product.data());
  return valuesOf(product);
}

KINSCOPE_VECTORIZED void EffectSystem::subtract(Columns columns, LevelValues& means,
                                                const LevelValues& x) const {
  for (std::size_t group = 0; group < sorted_.ends.size(); ++group) {
    addScaled(means[group], -1, meanOfGroup(sorted_, group, x.data()));
  }
  forEachRow<true>(columns, [&](std::size_t row, Lanes& values) {
    fetchRow(row + kRowsAhead, means.data(), x.data());
    addScaled(values, -1, means[largest_->codes[row]]);
    for (const Other& other : others_) addScaled(values, -1, x[other.first + other.codes[row]]);
  });
}

}  // namespace kinscope::effects
