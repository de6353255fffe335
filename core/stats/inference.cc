#include "core/stats/inference.h"

#include <algorithm>

#include "core/stats/distributions.h"

namespace kinscope {

Estimate estimateWith(double value, double se, double level, double degrees) {
  const double t = se > 0 ? value / se : kMissing;
  const double margin = se * tCritical(level, degrees);
  return {value, se, t, tPValue(t, degrees), {value - margin, value + margin}};
}

TestResult fTest(double statistic, double numerator, double denominator) {
  return {statistic, numerator, denominator, fPValue(statistic, numerator, denominator)};
}

TestResult chiSquaredTest(double statistic, double degrees) {
  return {statistic, degrees, kMissing, chiSquaredPValue(statistic, degrees)};
}

bool ConfidenceSet::bounded() const {
  return pieces.empty() || (pieces.front().low > -kInfinity && pieces.back().high < kInfinity);
}

bool ConfidenceSet::contains(double value) const {
  return std::any_of(pieces.begin(), pieces.end(), [&](const Interval& piece) {
    return value >= piece.low && value <= piece.high;
  });
}

}  // namespace kinscope
