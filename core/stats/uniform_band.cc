#include "core/stats/uniform_band.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/stats/distributions.h"
#include "core/stats/random.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

struct Unevenness {
  double largest = 0;
  double overall = 0;
};

// The share of the curves that are at least as uneven as the last.
double tailOfLast(const std::vector<Unevenness>& curves, bool overall) {
  std::vector<std::ptrdiff_t> ranks(curves.size(), std::ssize(curves));
  const auto rankBy = [&](double Unevenness::*measure) {
    std::vector<double> sorted;
    sorted.reserve(curves.size());
    for (const Unevenness& curve : curves) sorted.push_back(curve.*measure);
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t i = 0; i < curves.size(); ++i) {
      const auto first = std::lower_bound(sorted.begin(), sorted.end(), curves[i].*measure);
      ranks[i] = std::min(ranks[i], sorted.end() - first);
    }
  };
  rankBy(&Unevenness::largest);
  if (overall) rankBy(&Unevenness::overall);
  const auto rarer = std::count_if(ranks.begin(), ranks.end(),
                                   [&](std::ptrdiff_t rank) { return rank <= ranks.back(); });
  return static_cast<double>(rarer) / static_cast<double>(curves.size());
}

}  // namespace

double UniformBand::criticalWith(double degrees) const {
  return std::isinf(degrees) ? critical : tCritical(2 * normalCdf(critical) - 1, degrees);
}

// The symmetric root, unlike the eigenvectors, hardly moves with the rounding of the covariance.
void addErrors(std::vector<BandPoint>& curve, const Matrix& covariance) {
  if (curve.empty()) return;
  const SymmetricEigen eigen = symmetricEigen(covariance);
  Matrix scaled = eigen.vectors;
  for (Index j = 0; j < scaled.cols(); ++j)
    scaled.col(j) *= std::sqrt(std::max(eigen.values[j], 0.0));
  const Matrix root = scaled * eigen.vectors.transpose();
  for (Index j = 0; j < root.cols(); ++j) {
    curve[j].scores.insert(curve[j].scores.end(), &root(0, j), &root(0, j) + root.rows());
  }
}

UniformBand uniformBand(const std::vector<BandPoint>& curve, const BandOptions& options) {
  const Index points = std::ssize(curve);
  if (points == 0) return {};
  Matrix stacked(std::ssize(curve.front().scores), points);
  for (Index j = 0; j < points; ++j) {
    std::copy(curve[j].scores.begin(), curve[j].scores.end(), &stacked(0, j));
  }
  const Matrix factor = triangularFactor(std::move(stacked));

  Vector se(points), shares(points), meanError = Vector::Zero(points), distanceSe(points);
  for (Index j = 0; j < points; ++j) se[j] = factor.col(j).norm();
  if (!(se.minCoeff() > 0)) return {};
  for (Index j = 0; j < points; ++j) shares[j] = 1 / (se[j] * se[j]);
  shares *= 1 / shares.sum();
  for (Index j = 0; j < points; ++j) meanError += shares[j] * factor.col(j);
  for (Index j = 0; j < points; ++j) distanceSe[j] = (factor.col(j) - meanError).norm();
  const auto unevenness = [&](const Vector& values, bool estimatedErrors) {
    const double mean = shares.dot(values);
    Unevenness found;
    for (Index j = 0; j < points; ++j) {
      if (distanceSe[j] <= 1e-9 * se[j]) continue;
      double t = std::abs(values[j] - mean) / distanceSe[j];
      if (estimatedErrors && std::isfinite(curve[j].degrees)) {
        t = -normalQuantile(std::max(tPValue(t, curve[j].degrees) / 2, 1e-300));
      }
      found.largest = std::max(found.largest, t);
      found.overall += shares[j] * t * t;
    }
    return found;
  };

  std::vector<double> largestErrors(options.draws);
  std::vector<Unevenness> uneven(options.draws);
  parallelFor(largestErrors.size(), [&](std::size_t draw) {
    Random random(options.seed, draw);
    Vector normals(points), errors(points);
    for (Index j = 0; j < points; ++j) {
      normals[j] = random.normal();
      errors[j] = factor.col(j).head(j + 1).dot(normals.head(j + 1));
      largestErrors[draw] = std::max(largestErrors[draw], std::abs(errors[j]) / se[j]);
    }
    uneven[draw] = unevenness(errors, false);
  });

  UniformBand band{.critical = quantileOfSorted(sortedValues(largestErrors), options.level)};
  if (points == 1) return band;
  Vector estimates(points);
  for (Index j = 0; j < points; ++j) estimates[j] = curve[j].estimate;
  uneven.push_back(unevenness(estimates, true));
  band.flatStatistic = uneven.back().largest;
  band.flatP = tailOfLast(uneven, options.overall);
  return band;
}

}  // namespace kinscope
