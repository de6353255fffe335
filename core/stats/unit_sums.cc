#include "core/stats/unit_sums.h"

#include <cmath>

#include "core/data/joint_groups.h"

namespace kinscope {

std::vector<OneWay> oneWayParts(const Sampling& sampling) {
  if (!sampling.clusters || !sampling.secondClusters) return {{sampling}};
  const auto asColumn = [](const Groups& groups) {
    return Column::numeric("", std::vector<double>(groups.codes.begin(), groups.codes.end()));
  };
  const auto part = [&](const Groups& groups, double sign) {
    const auto count = static_cast<double>(groups.count);
    return OneWay{{.rows = sampling.rows, .clusters = groups}, sign * count / (count - 1)};
  };
  const std::vector both = {asColumn(*sampling.clusters), asColumn(*sampling.secondClusters)};
  return {part(*sampling.clusters, 1), part(*sampling.secondClusters, 1),
          part(jointGroups(both), -1)};
}

double unitFactor(const Sampling& sampling, std::size_t unit) {
  if (sampling.strata) return sampling.strata->factorOf(unit);
  return sampling.counts && !sampling.clusters ? 1 / sampling.weights[unit] : 1;
}

Index stratumCount(const Sampling& sampling) {
  return sampling.strata ? std::ssize(sampling.strata->clusters) : 0;
}

void scaleForCentring(Matrix& stratumSums, const Sampling& sampling) {
  for (Index h = 0; sampling.strata && h < stratumSums.rows(); ++h) {
    const auto count = static_cast<double>(sampling.strata->clusters[h]);
    stratumSums.row(h) *= count > 1 ? 1 / std::sqrt(count - 1) : 0;
  }
}

}  // namespace kinscope
