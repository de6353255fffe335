#include "core/stats/support.h"

#include <algorithm>

#include "core/stats/distributions.h"

namespace kinscope {
namespace {

constexpr std::size_t kManyUnits = 50'000;

Vector effectiveIn(const std::optional<Groups>& clusters, const Scores& loadings,
                   const Sampling& sampling, Progress& progress) {
  const Scores squares{loadings.width, [&](std::span<const Row> rows, Matrix& block) {
                         loadings.fill(rows, block);
                         block = block.array().square();
                         for (Index i = 0; sampling.counts && i < block.rows(); ++i) {
                           block.row(i) /= sampling.weights[rows[i]];
                         }
                       }};
  const UnitTotals units(sampling.rows, clusters, 64);
  std::vector<Matrix> sums(units.chunks(), Matrix::Zero(loadings.width, 2));
  const auto use = [&](std::size_t chunk, std::size_t first,
                       const Eigen::Ref<const Matrix>& totals) {
    sums[chunk].col(0) += totals.colwise().sum();
    if (clusters || !sampling.counts) {
      sums[chunk].col(1) += totals.colwise().squaredNorm();
      return;
    }
    for (Index i = 0; i < totals.rows(); ++i) {
      sums[chunk].col(1) += totals.row(i).cwiseAbs2() / sampling.weights[first + i];
    }
  };
  progress.begin("Standard errors", sampling.rows);
  units.visit(squares, use, progress);
  for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
  return sums[0].col(0).array().square() / sums[0].col(1).array();
}

}  // namespace

Vector effectiveUnits(const Scores& loadings, const Sampling& sampling, Progress& progress) {
  // Visiting rows cluster by cluster is slow. The effective rows over the size of the largest
  // cluster are a lower bound, which in a register is high enough to settle the matter.
  if (sampling.clusters && !sampling.secondClusters && !sampling.counts &&
      sampling.units() > kManyUnits) {
    std::vector<Row> sizes(sampling.units());
    for (const Code code : sampling.clusters->codes) ++sizes[code];
    Vector bound =
        effectiveIn(std::nullopt, loadings, sampling, progress) / std::ranges::max(sizes);
    if (bound.minCoeff() > 100.0 * static_cast<double>(loadings.width)) return bound;
  }
  Vector units = effectiveIn(sampling.clusters, loadings, sampling, progress);
  if (!sampling.secondClusters) return units;
  return units.cwiseMin(effectiveIn(sampling.secondClusters, loadings, sampling, progress));
}

// As for a mean of that many units, where the statistic is Hotelling's T².
double expectedSize(double restrictions, double units, double degrees, double factor) {
  const double left = units - restrictions;
  if (!(left > 0.01)) return 1;
  const double critical = fCritical(0.95, restrictions, degrees) * factor;
  return fPValue(critical * left / units, restrictions, left);
}

// A covariance of two estimates rests on about three times the units of a variance, as the fourth
// moments of the normal distribution have it, and on no more than there are.
double expectedJointSize(const Vector& units, double degrees, double factor) {
  const auto restrictions = static_cast<double>(units.size());
  const double own = restrictions / units.cwiseInverse().sum();
  const double shared = std::min(3 * own, std::max(own, degrees + 1));
  const double mean = (restrictions + 1) / (2 / own + (restrictions - 1) / shared);
  return expectedSize(restrictions, mean, degrees, factor);
}

}  // namespace kinscope
