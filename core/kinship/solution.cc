#include "core/kinship/solution.h"

#include <cmath>

#include "core/base/missing.h"
#include "core/kinship/prediction.h"

namespace kinscope::kinship {

std::vector<double> Solution::determined(const Figures& figures) const {
  std::vector<double> values = figures(estimate);
  const auto dropWhereApart = [&](const std::vector<double>& a, const std::vector<double>& b,
                                  double tolerance) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(std::abs(a[i] - b[i]) <= tolerance)) values[i] = kMissing;
    }
  };
  for (const auto& [before, after] : flat) {
    dropWhereApart(figures(before), figures(after), 0.001 * 2 * kStep);
  }
  for (const Calibration& rival : rivals) dropWhereApart(values, figures(rival), 0.005);
  return values;
}

std::vector<double> Solution::correlations(const std::vector<Path>& paths) const {
  return determined([&](const Calibration& each) { return predict(each, paths); });
}

std::vector<double> Solution::ancestors(std::size_t generations) const {
  return determined(
      [&](const Calibration& each) { return ancestorCorrelations(each, generations); });
}

}  // namespace kinscope::kinship
