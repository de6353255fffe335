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

// Adds to each term's sum, for some groups of pairs. `rules` are those of the two strata.
template <typename Weigh>
void addPairProducts(const StoredLanes* __restrict group, std::size_t groups,
                     ScoreRules::Reach reach, std::array<const double*, 2> rules,
                     ScoreRules::Sizes sizes, const Weigh& weigh, StoredLanes* __restrict sums) {
  for (; groups > 0; --groups, group += 1 + 2 * sizes.variables) {
    Lanes weight, x[2], sum;
    load(weight, group->data());
    KINSCOPE_UNROLLED
    for (std::size_t side = 0; side < 2; ++side) {
      load(x[side], group[1 + side].data());
      x[side] = (x[side] - reach.center) * reach.perBandwidth;
      weigh(x[side], weight);
    }
    load(sum, sums->data());
    store(sum + rules[0][0] * rules[1][0] * weight, sums->data());
    for (Index t = 1; t < sizes.terms; ++t) {
      Lanes product = weight;
      KINSCOPE_UNROLLED
      for (std::size_t side = 0; side < 2; ++side) {
        const double* rule = rules[side] + t * sizes.ofRule();
        multiplyBySum(rule, sizes.variables, group + 1 + side, x[side], product);
        multiplyBySum(rule + 2 * sizes.variables, sizes.instruments, group + 1 + side, x[side],
                      product);
      }
      load(sum, sums[t].data());
      store(sum + product, sums[t].data());
    }
  }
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

KINSCOPE_VECTORIZED void ClusterPairs::addRun(const Run& run, const ScoreRules& rules,
                                              StoredLanes* sums) const {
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
    const std::array own = {rules.rules(w, run.strata[0]), rules.rules(w, run.strata[1])};
    rules.run([&](ScoreRules::Sizes sizes, const auto& weigh) {
      addPairProducts(first, count, reach, own, sizes, weigh, sums + w * sizes.terms);
    });
  }
}

Matrix ClusterPairs::of(const ScoreRules& rules, const Progress& progress) const {
  const Index terms = rules.sizes().terms, windows = std::ssize(rules.windows());
  const Chunks chunks(runs_.size(), 1, 16);
  std::vector sums(chunks.count(), std::vector<StoredLanes>(terms * windows));
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    for (std::size_t r = chunks.begin(chunk); r < chunks.end(chunk); ++r) {
      progress.check();
      addRun(runs_[r], rules, sums[chunk].data());
    }
  });
  Matrix products = Matrix::Zero(terms, windows);
  for (const std::vector<StoredLanes>& own : sums) {
    for (Index k = 0; k < products.size(); ++k)
      products(k) += std::reduce(own[k].begin(), own[k].end());
  }
  return 2 * products;
}

}  // namespace kinscope
