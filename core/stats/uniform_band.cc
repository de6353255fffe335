#include "core/stats/uniform_band.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/stats/matrix.h"
#include "core/stats/random.h"
#include "core/stats/summary.h"

namespace kinscope {

UniformBand uniformBand(const std::vector<double>& estimates,
                        const std::vector<std::vector<double>>& scores,
                        const BandOptions& options) {
  const Index points = std::ssize(estimates);
  if (points == 0) return {};
  Matrix stacked(std::ssize(scores.front()), points);
  for (Index j = 0; j < points; ++j) std::copy(scores[j].begin(), scores[j].end(), &stacked(0, j));
  const Matrix factor = triangularFactor(std::move(stacked));

  Vector se(points), shares(points), meanError = Vector::Zero(points), distanceSe(points);
  for (Index j = 0; j < points; ++j) se[j] = factor.col(j).norm();
  if (!(se.minCoeff() > 0)) return {};
  for (Index j = 0; j < points; ++j) shares[j] = 1 / (se[j] * se[j]);
  shares *= 1 / shares.sum();
  for (Index j = 0; j < points; ++j) meanError += shares[j] * factor.col(j);
  for (Index j = 0; j < points; ++j) distanceSe[j] = (factor.col(j) - meanError).norm();
  const auto unevenness = [&](const Vector& curve) {
    const double mean = shares.dot(curve);
    double largest = 0;
    for (Index j = 0; j < points; ++j) {
      if (distanceSe[j] <= 1e-9 * se[j]) continue;
      largest = std::max(largest, std::abs(curve[j] - mean) / distanceSe[j]);
    }
    return largest;
  };

  std::vector<double> largestErrors(options.draws), unevenDraws(options.draws);
  parallelFor(largestErrors.size(), [&](std::size_t draw) {
    Random random(options.seed, draw);
    Vector normals(points), errors(points);
    for (Index j = 0; j < points; ++j) {
      normals[j] = random.normal();
      errors[j] = factor.col(j).head(j + 1).dot(normals.head(j + 1));
      largestErrors[draw] = std::max(largestErrors[draw], std::abs(errors[j]) / se[j]);
    }
    unevenDraws[draw] = unevenness(errors);
  });

  UniformBand band{.critical = quantileOfSorted(sortedValues(largestErrors), options.level)};
  if (points == 1) return band;
  band.flatStatistic = unevenness(Eigen::Map<const Vector>(estimates.data(), points));
  const auto larger = std::count_if(unevenDraws.begin(), unevenDraws.end(),
                                    [&](double value) { return value >= band.flatStatistic; });
  band.flatP = static_cast<double>(larger + 1) / (options.draws + 1);
  return band;
}

}  // namespace kinscope
