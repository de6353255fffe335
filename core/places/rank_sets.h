#pragma once

#include <span>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/matrix.h"

namespace kinscope {

// The highest estimate has the rank 1, and tied ones share the best of their ranks.
struct RankSet {
  std::size_t rank = 0, low = 0, high = 0;
};

// For each place by itself, the ranks that its truth may have (Mogstad, Romano, Shaikh and
// Wilhelm): from 1 + the places that are significantly above it, to their number less those
// significantly below. Its critical value is the `level` quantile of the largest of its
// standardised differences from the others, in a simulation with a fixed seed.
//
// Every error must be positive. With empty `correlations` the estimates are independent.
std::vector<RankSet> rankSetsOf(std::span<const double> estimates, std::span<const double> errors,
                                const Matrix& correlations, double level, Progress& progress);

}  // namespace kinscope
