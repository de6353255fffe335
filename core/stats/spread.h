#pragma once

#include <span>

#include "core/stats/inference.h"

namespace kinscope {

// The standard deviation and the percentile interval of a statistic's draws. Missing ones are
// skipped.
struct Spread {
  double se = kMissing;
  Interval interval;
};
Spread spreadOf(std::span<const double> draws, double level);

}  // namespace kinscope
