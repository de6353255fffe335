#include "core/mobility/cluster_pairs.h"

#include <algorithm>
#include <numeric>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/prefetch.h"
#include "core/mobility/unit_products.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

Index pairsInClusters(const SortedSample& sample) {
  std::vector<Row> sizes(sample.clusterCount);
  Index pairs = 0;
  for (const Code cluster : sample.clusters) pairs += sizes[cluster]++;
  return pairs;
}

// The lower and the higher row of each pair, in the order of the higher.
std::vector<std::array<Row, 2>> rowPairsOf(const SortedSample& sample) {
  const GroupedRows members({sample.clusters, static_cast<std::size_t>(sample.clusterCount)});
  const double* z = sample.by.data();
  auto pairs = largeReserve<std::array<Row, 2>>(pairsInClusters(sample));
  for (Row row = 0; row < sample.rows(); ++row) {
    for (const Row other : members[sample.clusters[row]]) {
      if (std::pair(z[other], other) < std::pair(z[row], row)) pairs.push_back({other, row});
    }
  }
  return pairs;
}

// A window's kernel, over its value at the centre.
class LaneKernel {
 public:
  explicit LaneKernel(const Neighbourhood& place)
      : kernel_(place.kernel),
        stretch_(place.bandwidth[0] / place.unit[0]),
        shrink_(1 / (stretch_ * kernelReach(kernel_))) {
    applyKernel(kernel_, stretch_, std::array{0.0}, &peak_);
  }

  double peak() const { return peak_; }
  void weigh(const Lanes& distances, Lanes& weights) const {
    if (kernel_ == Kernel::Epanechnikov || kernel_ == Kernel::Epan2) {
      Lanes shape = 1 - shrink_ * shrink_ * distances * distances;
      raiseToZero(shape);
      weights *= shape;
      return;
    }
    StoredLanes u, own;
    store(distances, u.data());
    store(weights / peak_, own.data());
    applyKernel(kernel_, stretch_, u, own.data());
    load(weights, own.data());
  }

 private:
  Kernel kernel_;
  double stretch_, shrink_, peak_ = 1;
};

// Multiplies by a' combination, where a are the local variables of the first `count` of `values`.
void multiplyByCombination(const std::vector<std::vector<StoredLanes>>& values, Index count,
                           std::size_t at, const Lanes& distances, const double* combination,
                           Lanes& product) {
  const double* slopes = combination + values.size();
  Lanes sum = combination[0] + slopes[0] * distances, value;
  for (Index a = 1; a < count; ++a) {
    load(value, values[a][at].data());
    sum += (combination[a] + slopes[a] * distances) * value;
  }
  product *= sum;
}

// How many of the variables, from the first, have any part in the combinations.
Index variablesIn(const Matrix& combinations) {
  const Index all = combinations.rows() / 2;
  Index count = all;
  while (count > 1 && combinations.row(count - 1).isZero(0) &&
         combinations.row(all + count - 1).isZero(0)) {
    --count;
  }
  return count;
}

}  // namespace

bool ClusterPairs::suits(const SortedSample& sample) {
  return !sample.clusters.empty() && sample.by.cols() == 1 && sample.strata.size() <= 100 &&
         pairsInClusters(sample) <= 4 * sample.rows();
}

ClusterPairs::ClusterPairs(const SortedSample& sample, Progress& progress)
    : strata_(sample.strata.size()) {
  const std::vector<std::array<Row, 2>> pairs = rowPairsOf(sample);
  progress.check();
  // More strips waste fewer pairs at a window's lower edge, but make the runs shorter.
  strips_ = std::clamp<std::size_t>(pairs.size() / (1000 * strata_ * strata_), 4, 64);
  std::vector<std::uint8_t> stratumOf;
  for (std::size_t s = 0; s < strata_; ++s) stratumOf.resize(sample.strata[s].rows.last, s);
  std::vector<Row> places(pairs.size()), sizes(runOf(strata_, 0, 0));
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto [lower, higher] = pairs[i];
    const std::size_t strip = stripOf(sample.strata[stratumOf[lower]], lower);
    places[i] = static_cast<Row>(runOf(stratumOf[lower], stratumOf[higher], strip));
    ++sizes[places[i]];
  }
  starts_ = {0};
  for (Row& size : sizes) {
    starts_.push_back(starts_.back() + (std::exchange(size, 0) + kLanes - 1) / kLanes);
  }
  for (Row& place : places) place = starts_[place] * kLanes + sizes[place]++;

  const auto columnOf = [&](const auto& valueOf) {
    std::vector<StoredLanes> column = largeArray<StoredLanes>(starts_.back());
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      column[places[i] / kLanes][places[i] % kLanes] = valueOf(pairs[i]);
    }
    return column;
  };
  weights_ =
      columnOf([&](const auto& rows) { return sample.weights[rows[0]] * sample.weights[rows[1]]; });
  parallelFor(sides_.size(), [&](std::size_t side) {
    for (Index a = 0; a < sample.variables(); ++a) {
      progress.check();
      const double* values = a == 0 ? sample.by.data() : sample.values.col(a).data();
      sides_[side].push_back(columnOf([&](const auto& rows) { return values[rows[side]]; }));
    }
  });
}

std::size_t ClusterPairs::stripOf(const Stratum& stratum, Index row) const {
  return (row - stratum.rows.first) * strips_ / stratum.rows.size();
}

std::size_t ClusterPairs::runOf(std::size_t lower, std::size_t higher, std::size_t strip) const {
  return (lower * strata_ + higher) * strips_ + strip;
}

KINSCOPE_VECTORIZED void ClusterPairs::addProducts(const Window& window, const WindowScores& scores,
                                                   std::span<StoredLanes> sums) const {
  const Neighbourhood& place = window.place();
  const LaneKernel kernel(place);
  const double center = place.center[0], perUnit = 1 / place.unit[0];
  const Index inResiduals = variablesIn(scores.residuals);
  const Index inInfluences = std::min(variablesIn(scores.influences), window.sample().instruments);
  const auto addPairs = [&](std::size_t at, const std::array<Index, 2>& parts) {
    Lanes distances[2], shared;
    load(shared, weights_[at].data());
    KINSCOPE_UNROLLED
    for (std::size_t s = 0; s < 2; ++s) {
      load(distances[s], sides_[s][0][at].data());
      distances[s] = (distances[s] - center) * perUnit;
      kernel.weigh(distances[s], shared);
      multiplyByCombination(sides_[s], inResiduals, at, distances[s],
                            scores.residuals.col(parts[s]).data(), shared);
    }
    for (Index c = 0; c < std::ssize(sums); ++c) {
      Lanes product = shared, sum;
      KINSCOPE_UNROLLED
      for (std::size_t s = 0; s < 2; ++s) {
        multiplyByCombination(sides_[s], inInfluences, at, distances[s],
                              scores.influences.col(parts[s] * std::ssize(sums) + c).data(),
                              product);
      }
      load(sum, sums[c].data());
      store(sum + product, sums[c].data());
    }
  };
  const auto fetch = [&](std::size_t at) {
    const std::size_t end = std::min<std::size_t>(at + 4, starts_.back());
    prefetch(weights_.data() + at, weights_.data() + end);
    for (const Side& side : sides_) {
      for (Index a = 0; a < inResiduals; ++a) prefetch(side[a].data() + at, side[a].data() + end);
    }
  };
  const std::vector<Window::Part>& parts = window.parts();
  const Stratum* strata = window.sample().strata.data();
  for (Index i = 0; i < std::ssize(parts); ++i) {
    const Window::Part& lower = parts[i];
    const std::size_t firstStrip = stripOf(*lower.stratum, lower.rows.first);
    const std::size_t lastStrip = stripOf(*lower.stratum, lower.rows.last - 1);
    for (Index j = 0; j < std::ssize(parts); ++j) {
      const double highest = window.sample().by(parts[j].rows.last - 1, 0);
      const Row* runs = &starts_[runOf(lower.stratum - strata, parts[j].stratum - strata, 0)];
      for (std::size_t strip = firstStrip; strip <= lastStrip; ++strip) {
        const std::size_t end = runs[strip + 1];
        fetch(end);
        for (std::size_t at = runs[strip]; at < end && sides_[1][0][at][0] <= highest; ++at) {
          addPairs(at, {i, j});
        }
      }
    }
  }
}

Vector ClusterPairs::crossProducts(const Window& window, const WindowScores& scores) const {
  std::vector<StoredLanes> sums(scores.coefficients());
  addProducts(window, scores, sums);
  const double peak = LaneKernel(window.place()).peak();
  Vector products(scores.coefficients());
  for (Index c = 0; c < products.size(); ++c) {
    products[c] = 2 * peak * peak * std::accumulate(sums[c].begin(), sums[c].end(), 0.0);
  }
  return products;
}

}  // namespace kinscope
