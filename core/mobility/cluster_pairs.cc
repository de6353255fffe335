#include "core/mobility/cluster_pairs.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"
#include "core/base/prefetch.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

using RowPair = std::array<Row, 2>;  // that with the lower z comes first

Index pairsInClusters(const SortedSample& sample) {
  std::vector<Row> sizes(sample.clusterCount);
  Index pairs = 0;
  for (const Code cluster : sample.clusters) pairs += sizes[cluster]++;
  return pairs;
}

// In the order of the higher row.
std::vector<RowPair> rowPairsOf(const SortedSample& sample) {
  const GroupedRows members({sample.clusters, static_cast<std::size_t>(sample.clusterCount)});
  const double* z = sample.by.data();
  std::vector<RowPair> pairs = largeReserve<RowPair>(pairsInClusters(sample));
  for (Row row = 0; row < sample.rows(); ++row) {
    for (const Row other : members[sample.clusters[row]]) {
      if (std::pair(z[other], other) < std::pair(z[row], row)) pairs.push_back({other, row});
    }
  }
  return pairs;
}

// By both strata, and the strip of its stratum that holds the lower row.
Groups runsOf(const std::vector<RowPair>& pairs, const SortedSample& sample, std::size_t strips) {
  const std::vector<Code> strata = sample.strataOfRows();
  std::vector<Code> codes = largeReserve<Code>(pairs.size());
  for (const auto [lower, higher] : pairs) {
    const RowRange rows = sample.strata[strata[lower]].rows;
    codes.push_back(
        static_cast<Code>((strata[lower] * sample.strata.size() + strata[higher]) * strips +
                          (lower - rows.first) * strips / rows.size()));
  }
  return {std::move(codes), sample.strata.size() * sample.strata.size() * strips};
}

// Multiplies by a rule's sum over the first variables, which are every second of `values`.
void multiplyBySum(const double* rule, Index count, const StoredLanes* values, const Lanes& x,
                   Lanes& product) {
  Lanes sum = rule[0] + rule[1] * x, value;
  for (Index a = 1; a < count; ++a) {
    load(value, values[2 * a].data());
    sum += (rule[2 * a] + rule[2 * a + 1] * x) * value;
  }
  product *= sum;
}

}  // namespace

bool ClusterPairs::suits(const SortedSample& sample) {
  return sample.strata.size() <= 100 && pairsInClusters(sample) <= 3 * sample.rows();
}

ClusterPairs::ClusterPairs(const SortedSample& sample, Progress& progress)
    : stride_(1 + 2 * sample.variables()) {
  const std::vector<RowPair> pairs = rowPairsOf(sample);
  // More strips waste fewer pairs at a window's lower edge, but make the runs shorter.
  const std::size_t strata = sample.strata.size();
  const std::size_t strips =
      std::clamp<std::size_t>(pairs.size() / (1000 * strata * strata), 4, 64);
  const GroupedRows members(runsOf(pairs, sample, strips));
  std::vector<std::span<const Row>> pairsOfRuns;
  std::size_t used = 0;
  for (std::size_t r = 0; r < members.count(); ++r) {
    if (members[r].empty()) continue;
    pairsOfRuns.push_back(members[r]);
    runs_.push_back({{r / strips / strata, r / strips % strata},
                     used,
                     (members[r].size() + kLanes - 1) / kLanes});
    used += runs_.back().groups * stride_;
  }
  numbers_ = largeArray<StoredLanes>(used);
  parallelFor(runs_.size(), [&](std::size_t r) {
    progress.check();
    Run& run = runs_[r];
    for (std::size_t i = 0; i < pairsOfRuns[r].size(); ++i) {
      const RowPair& rows = pairs[pairsOfRuns[r][i]];
      StoredLanes* next = &numbers_[run.first + i / kLanes * stride_];
      const auto put = [&](double value) { (*next++)[i % kLanes] = value; };
      put(sample.weights[rows[0]] * sample.weights[rows[1]]);
      for (Index a = 0; a < sample.variables(); ++a) {
        for (const Row row : rows) put(a == 0 ? sample.by(row, 0) : sample.values(row, a));
      }
      run.low = std::min(run.low, sample.by(rows[0], 0));
      run.high = std::max(run.high, sample.by(rows[0], 0));
    }
  });
}

KINSCOPE_VECTORIZED void ClusterPairs::addGroups(const StoredLanes* first, std::size_t count,
                                                 const Run& run, const ScoreRules& rules,
                                                 std::size_t window, StoredLanes* sums) const {
  const ScoreRules::Reach reach = rules.windows()[window];
  const std::size_t stride = stride_;
  Lanes x[kMostGroups][2], weights[kMostGroups], allWeights;
  rules.withShape([&](const auto& weigh) {
    Lanes sum, weight, z;
    setToZero(sum);
    for (std::size_t g = 0; g < count; ++g) {
      load(weight, first[g * stride].data());
      KINSCOPE_UNROLLED
      for (std::size_t side = 0; side < 2; ++side) {
        load(z, first[g * stride + 1 + side].data());
        x[g][side] = z = (z - reach.center) * reach.perBandwidth;
        weigh(z, weight);
      }
      sum += weights[g] = weight;
    }
    allWeights = sum;
  });
  for (std::size_t t = 0; t < rules.terms().size(); ++t) {
    const std::array own = {rules.rule(window, run.strata[0], t),
                            rules.rule(window, run.strata[1], t)};
    Lanes sum;
    load(sum, sums[t].data());
    const auto addProducts = [&](Index variables, Index instruments) {
      for (std::size_t g = 0; g < count; ++g) {
        Lanes product = weights[g];
        KINSCOPE_UNROLLED
        for (std::size_t side = 0; side < 2; ++side) {
          const StoredLanes* values = first + g * stride + 1 + side;
          multiplyBySum(own[side], variables, values, x[g][side], product);
          multiplyBySum(own[side] + rules.width() / 2, instruments, values, x[g][side], product);
        }
        sum += product;
      }
    };
    if (rules.terms()[t].variables == 0) {
      sum += own[0][0] * own[1][0] * allWeights;
    } else {
      withCounts(rules.terms()[t], addProducts);
    }
    store(sum, sums[t].data());
  }
}

void ClusterPairs::addRun(const Run& run, const ScoreRules& rules, StoredLanes* sums) const {
  const StoredLanes *first = &numbers_[run.first], *end = first + run.groups * stride_;
  const std::size_t rest = numbers_.data() + numbers_.size() - end;
  std::size_t count = 0, fetched = 0;
  for (std::size_t w = 0; w < rules.windows().size(); ++w) {
    const ScoreRules::Reach& reach = rules.windows()[w];
    if (run.high <= reach.low || run.low >= reach.high) continue;
    const auto startsWithin = [&](std::size_t g) { return first[g * stride_ + 2][0] < reach.high; };
    while (count > 0 && !startsWithin(count - 1)) --count;
    while (count < run.groups && startsWithin(count)) ++count;
    // About as much of the next run will be needed.
    const std::size_t wanted = std::min((count + 2) * stride_, rest);
    prefetch(end + fetched, end + wanted);
    fetched = std::max(fetched, wanted);
    for (std::size_t g = 0; g < count; g += kMostGroups) {
      addGroups(first + g * stride_, std::min(kMostGroups, count - g), run, rules, w,
                sums + w * rules.terms().size());
    }
  }
}

Matrix ClusterPairs::of(const ScoreRules& rules) const {
  const std::size_t terms = rules.terms().size(), windows = rules.windows().size();
  const Chunks chunks(runs_.size(), 1, 16);
  std::vector sums(chunks.count(), std::vector<StoredLanes>(terms * windows));
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    for (std::size_t r = chunks.begin(chunk); r < chunks.end(chunk); ++r) {
      addRun(runs_[r], rules, sums[chunk].data());
    }
  });
  Matrix products = Matrix::Zero(std::ssize(rules.terms()), std::ssize(rules.windows()));
  for (const std::vector<StoredLanes>& own : sums) {
    for (Index k = 0; k < products.size(); ++k)
      products(k) += std::reduce(own[k].begin(), own[k].end());
  }
  return 2 * products;
}

}  // namespace kinscope
