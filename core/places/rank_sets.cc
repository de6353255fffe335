#include "core/places/rank_sets.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"
#include "core/stats/random.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

constexpr std::size_t kBlockDraws = 128, kDrawBlocks = 80;

// A place's draws lie side by side. `precisions` is 0 for the place itself.
KINSCOPE_VECTORIZED void largestGaps(const float* draws, const float* own, const float* precisions,
                                     std::size_t places, double* largest) {
  float most[kBlockDraws] = {};
  for (std::size_t k = 0; k < places; ++k, draws += kBlockDraws) {
    for (std::size_t d = 0; d < kBlockDraws; ++d) {
      const float gap = (draws[d] - own[d]) * (draws[d] - own[d]) * precisions[k];
      most[d] = gap > most[d] ? gap : most[d];
    }
  }
  std::copy_n(most, kBlockDraws, largest);
}

class PairedPlaces {
 public:
  PairedPlaces(std::span<const double> errors, const Matrix& correlations)
      : unit_(std::ranges::max(errors)), correlations_(correlations) {
    for (const double error : errors) errors_.push_back(std::max(error / unit_, 1e-12));
  }

  double unit() const { return unit_; }
  // Of the difference of two estimates, in that unit.
  double variance(std::size_t j, std::size_t k) const {
    const double apart = errors_[j] * errors_[j] + errors_[k] * errors_[k];
    if (correlations_.size() == 0) return apart;
    return std::max(apart - 2 * correlations_(j, k) * errors_[j] * errors_[k], 1e-6 * apart);
  }

  // Squared. Among many independent places it changes smoothly with a place's error, so it is
  // simulated for some and interpolated for the others.
  std::vector<double> criticalValues(double level, Progress& progress) const {
    std::vector<std::size_t> order(errors_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t j) { return errors_[j]; });
    const double logRange = std::log(errors_[order.back()] / errors_[order.front()]);
    const double step = std::exp(std::max(0.1, logRange / 100));
    std::vector<std::size_t> knots;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const bool needed = correlations_.size() > 0 || i == 0 || i + 1 == order.size() ||
                          errors_[order[i + 1]] > step * errors_[knots.back()];
      if (needed) knots.push_back(order[i]);
    }
    const std::vector<double> simulated = simulate(knots, level, progress);
    std::vector<double> values(order.size());
    std::size_t next = 0;
    for (const std::size_t j : order) {
      values[j] = simulated[next];
      if (j == knots[next]) {
        ++next;
      } else if (const double low = errors_[knots[next - 1]]; errors_[j] < errors_[knots[next]]) {
        values[j] = std::lerp(simulated[next - 1], simulated[next],
                              (errors_[j] - low) / (errors_[knots[next]] - low));
      }
    }
    return values;
  }

 private:
  std::vector<double> simulate(const std::vector<std::size_t>& knots, double level,
                               Progress& progress) const {
    const std::size_t places = errors_.size();
    Matrix root;
    if (correlations_.size() > 0) {
      const SymmetricEigen eigen = symmetricEigen(correlations_);
      root = eigen.values.cwiseMax(0).cwiseSqrt().asDiagonal() * eigen.vectors.transpose();
    }
    std::vector precisions(knots.size(), std::vector<float>(places));
    for (std::size_t i = 0; i < knots.size(); ++i) {
      for (std::size_t k = 0; k < places; ++k) {
        if (k != knots[i]) precisions[i][k] = static_cast<float>(1 / variance(knots[i], k));
      }
    }
    std::vector largest(knots.size(), std::vector<double>(kBlockDraws * kDrawBlocks));
    progress.begin("Confidence sets for ranks", kDrawBlocks);
    parallelFor(kDrawBlocks, [&](std::size_t block) {
      Matrix normals(kBlockDraws, places);
      Random(1, block).fillNormal({normals.data(), static_cast<std::size_t>(normals.size())});
      if (root.size() > 0) normals *= root;
      const Eigen::MatrixXf draws =
          (normals * Eigen::Map<const Vector>(errors_.data(), places).asDiagonal()).cast<float>();
      for (std::size_t i = 0; i < knots.size(); ++i) {
        largestGaps(draws.data(), draws.col(knots[i]).data(), precisions[i].data(), places,
                    &largest[i][block * kBlockDraws]);
      }
      progress.advance();
    });
    std::vector<double> quantiles;
    for (std::vector<double>& gaps : largest) {
      const auto at = gaps.begin() + std::lround(level * static_cast<double>(gaps.size() - 1));
      std::ranges::nth_element(gaps, at);
      quantiles.push_back(*at);
    }
    return quantiles;
  }

  double unit_;
  std::vector<double> errors_;
  const Matrix& correlations_;
};

}  // namespace

std::vector<RankSet> rankSetsOf(std::span<const double> estimates, std::span<const double> errors,
                                const Matrix& correlations, double level, Progress& progress) {
  const PairedPlaces pairs(errors, correlations);
  const std::vector<double> critical = pairs.criticalValues(level, progress);
  std::vector<RankSet> sets(estimates.size());
  parallelFor(sets.size(), [&](std::size_t j) {
    progress.check();
    RankSet set{1, 1, sets.size()};
    for (std::size_t k = 0; k < sets.size(); ++k) {
      const double gap = (estimates[k] - estimates[j]) / pairs.unit();
      const bool significant = gap * gap > critical[j] * pairs.variance(j, k);
      set.rank += static_cast<std::size_t>(gap > 0);
      set.low += static_cast<std::size_t>(significant && gap > 0);
      set.high -= static_cast<std::size_t>(significant && gap < 0);
    }
    sets[j] = set;
  });
  return sets;
}

}  // namespace kinscope
