#pragma once

#include <cstdint>
#include <vector>

#include "core/base/missing.h"
#include "core/stats/matrix.h"

namespace kinscope {

struct BandOptions {
  int draws = 999;
  double level = 0.95;
  std::uint64_t seed = 1;
  // The flatness test also looks at the precision-weighted sum of the squared t statistics, which
  // finds a broad hump sooner. Its p-value is then that of the smaller of the two tails.
  bool overall = false;
};

struct BandPoint {
  double estimate = kMissing;
  double degrees = kInfinity;  // of freedom, of its standard error
  std::vector<double> scores;  // what each independent unit adds to its error
};

// Gives the points further scores, whose sums of products are `covariance`. This is how errors that
// are no sum over independent units, such as a survey's, enter the band.
void addErrors(std::vector<BandPoint>& curve, const Matrix& covariance);

// Inference on a whole curve at once.
struct UniformBand {
  // Estimate +- critical * se covers the curve at all points together, if the errors are known.
  double critical = kMissing;
  // The largest t statistic of a point's distance from the curve's precision-weighted mean, and its
  // p-value if the curve is flat. Both are missing with a single point.
  double flatStatistic = kMissing;
  double flatP = kMissing;

  // The t with the same tail as `critical`, for a point whose error is estimated.
  double criticalWith(double degrees) const;
};

// A multiplier bootstrap. Each draw multiplies each unit's scores by a standard normal. Such a sum
// has the distribution of R'e, with R the triangular factor of the scores and e standard normal, so
// a draw costs nothing that grows with the units.
UniformBand uniformBand(const std::vector<BandPoint>& curve, const BandOptions& options);

}  // namespace kinscope
