#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/stats/inference.h"
#include "core/stats/random.h"

namespace kinscope {

// How often each of `units` rows or clusters comes up in as many draws with replacement.
std::vector<int> bootstrapCounts(std::size_t units, Random& random);

// The standard deviation and the percentile interval of a statistic's draws. Missing ones are
// skipped.
struct Spread {
  double se = kMissing;
  Interval interval;
};
Spread spreadOf(std::span<const double> draws, double level);

}  // namespace kinscope
