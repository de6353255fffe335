#include "core/mobility/cluster_bundles.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/stats/vectorized.h"

namespace kinscope {

// The windows from `first` on, one in each lane. Spare lanes have rules of zeros.
class ClusterBundles::Sweep {
 public:
  Sweep(const ClusterBundles& rows, const ScoreRules& rules, std::size_t first)
      : rows_(rows),
        rules_(rules),
        inLanes_(rows.strata_ * rules.sizes().terms * rules.sizes().ofRule()),
        totals_(rules.sizes().terms * kClusters),
        sums_(rules.sizes().terms) {
    for (std::size_t lane = 0; lane < kLanes && first + lane < rules.windows().size(); ++lane) {
      const ScoreRules::Reach& reach = rules.windows()[first + lane];
      centers_[lane] = reach.center;
      perBandwidths_[lane] = reach.perBandwidth;
      low_ = std::min(low_, reach.low);
      high_ = std::max(high_, reach.high);
      const double* own = rules.rules(first + lane, 0);
      for (StoredLanes& number : inLanes_) number[lane] = *own++;
    }
  }

  void addBundle(std::size_t bundle) {
    const double* z = rows_.values_.data();
    for (std::size_t stratum = 0; stratum < rows_.strata_; ++stratum) {
      const Index* start = &rows_.starts_[bundle * rows_.strata_ + stratum];
      const Index first = std::upper_bound(z + start[0], z + start[1], low_) - z;
      const Index last = std::lower_bound(z + first, z + start[1], high_) - z;
      addStratum(stratum, {first, last});
    }
    closeBundle();
  }

  // One for each term.
  std::vector<StoredLanes> takeSums() { return std::move(sums_); }

 private:
  void addStratum(std::size_t stratum, RowRange rows);
  template <typename Weigh>
  void addRows(RowRange rows, ScoreRules::Sizes sizes, const Weigh& weigh,
               const StoredLanes* __restrict rules, StoredLanes* __restrict totals) const;
  void closeBundle();

  StoredLanes centers_{}, perBandwidths_{};
  const ClusterBundles& rows_;
  const ScoreRules& rules_;
  double low_ = kInfinity, high_ = -kInfinity;
  std::vector<StoredLanes> inLanes_, totals_, sums_;
};

template <typename Weigh>
void ClusterBundles::Sweep::addRows(RowRange rows, ScoreRules::Sizes sizes, const Weigh& weigh,
                                    const StoredLanes* __restrict rules,
                                    StoredLanes* __restrict totals) const {
  const double *values = rows_.values_.data(), *weights = rows_.weights_.data();
  const Place* places = rows_.places_.data();
  const Index stride = rows_.values_.rows();
  Lanes centers, perBandwidths, ones;
  load(centers, centers_.data());
  load(perBandwidths, perBandwidths_.data());
  setToZero(ones);
  ones += 1;
  for (Index row = rows.first; row < rows.last; ++row) {
    const Lanes x = (values[row] - centers) * perBandwidths;
    Lanes weight = ones * weights[row];
    weigh(x, weight);
    const auto sumOf = [&](const StoredLanes* rule, Index count, Lanes& sum) {
      for (Index a = 0; a < count; ++a) {
        Lanes level, slope;
        load(level, rule[2 * a].data());
        load(slope, rule[2 * a + 1].data());
        level += slope * x;
        sum = a == 0 ? level : sum + level * values[a * stride + row];
      }
    };
    StoredLanes* own = totals + places[row] * sizes.terms;
    for (Index t = 0; t < sizes.terms; ++t) {
      const StoredLanes* rule = rules + t * sizes.ofRule();
      Lanes score, influence = ones, total;
      load(score, rule->data());
      if (t > 0) {
        sumOf(rule, sizes.variables, score);
        sumOf(rule + 2 * sizes.variables, sizes.instruments, influence);
        score *= influence;
      }
      load(total, own[t].data());
      store(total + weight * score, own[t].data());
    }
  }
}

KINSCOPE_VECTORIZED void ClusterBundles::Sweep::addStratum(std::size_t stratum, RowRange rows) {
  const StoredLanes* rules = &inLanes_[stratum * inLanes_.size() / rows_.strata_];
  rules_.run([&](ScoreRules::Sizes sizes, const auto& weigh) {
    addRows(rows, sizes, weigh, rules, totals_.data());
  });
}

KINSCOPE_VECTORIZED void ClusterBundles::Sweep::closeBundle() {
  for (std::size_t t = 0; t < sums_.size(); ++t) {
    Lanes sum, total;
    load(sum, sums_[t].data());
    for (std::size_t k = t; k < totals_.size(); k += sums_.size()) {
      load(total, totals_[k].data());
      sum += total * total;
      totals_[k] = {};
    }
    store(sum, sums_[t].data());
  }
}

bool ClusterBundles::suits(const SortedSample& sample) {
  const std::size_t bundles = sample.clusterCount / kClusters + 1;
  return 10 * bundles * sample.strata.size() <= static_cast<std::size_t>(sample.rows());
}

ClusterBundles::ClusterBundles(const SortedSample& sample)
    : strata_(sample.strata.size()),
      places_(sample.rows()),
      weights_(largeDense<Vector>(sample.rows())),
      values_(largeDense<Matrix>(sample.rows(), sample.variables())) {
  std::vector<Code> runs = sample.strataOfRows();
  for (Index row = 0; row < sample.rows(); ++row) {
    runs[row] += static_cast<Code>(sample.clusters[row] / kClusters * strata_);
  }
  const std::size_t bundles = (sample.clusterCount + kClusters - 1) / kClusters;
  const GroupedRows members({std::move(runs), bundles * strata_});
  for (std::size_t run = 0; run <= members.count(); ++run) {
    starts_.push_back(std::ssize(members.between(0, run)));
  }
  const std::span<const Row> order = members.between(0, members.count());
  const Chunks chunks(order.size());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) {
      const auto to = static_cast<Index>(i);
      places_[i] = sample.clusters[order[i]] % kClusters;
      weights_[to] = sample.weights[order[i]];
      values_.row(to) = sample.values.row(order[i]);
      values_(to, 0) = sample.by(order[i], 0);
    }
  });
}

Matrix ClusterBundles::of(const ScoreRules& rules, const Progress& progress) const {
  const std::size_t sweeps = (rules.windows().size() + kLanes - 1) / kLanes;
  const Chunks chunks((starts_.size() - 1) / strata_, 1, 8);
  std::vector<std::vector<StoredLanes>> sums(chunks.count() * sweeps);
  parallelFor(sums.size(), [&](std::size_t task) {
    Sweep sweep(*this, rules, task % sweeps * kLanes);
    for (std::size_t b = chunks.begin(task / sweeps); b < chunks.end(task / sweeps); ++b) {
      progress.check();
      sweep.addBundle(b);
    }
    sums[task] = sweep.takeSums();
  });
  Matrix squares = Matrix::Zero(rules.sizes().terms, std::ssize(rules.windows()));
  for (Index w = 0; w < squares.cols(); ++w) {
    for (std::size_t task = w / kLanes; task < sums.size(); task += sweeps) {
      for (Index t = 0; t < squares.rows(); ++t) squares(t, w) += sums[task][t][w % kLanes];
    }
  }
  return squares;
}

}  // namespace kinscope
