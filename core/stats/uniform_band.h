#pragma once

#include <cstdint>
#include <vector>

#include "core/base/missing.h"

namespace kinscope {

struct BandOptions {
  int draws = 999;
  double level = 0.95;
  std::uint64_t seed = 1;
};

// Inference on a whole curve at once.
struct UniformBand {
  // Estimate +- critical * se covers the curve at all points together.
  double critical = kMissing;
  // The largest t statistic of a point's distance from the curve's precision-weighted mean, and its
  // p-value if the curve is flat. Both are missing with a single point.
  double flatStatistic = kMissing;
  double flatP = kMissing;
};

// A multiplier bootstrap. scores[j][g] is what the independent unit g adds to the error of
// estimates[j]. Each draw multiplies each unit's scores by a standard normal. Such a sum has the
// distribution of R'e, with R the triangular factor of the scores and e standard normal, so a draw
// costs nothing that grows with the units.
UniformBand uniformBand(const std::vector<double>& estimates,
                        const std::vector<std::vector<double>>& scores, const BandOptions& options);

}  // namespace kinscope
