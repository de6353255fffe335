#pragma once

#include <span>
#include <vector>

#include "core/data/categories.h"

namespace kinscope::surnames {

// The variance of the mean outcome across the surnames of one size.
struct SizeVariance {
  int size = 0;
  std::size_t surnames = 0;
  double variance = kMissing;  // with the divisor surnames - 1
};

struct SurnameVariances {
  std::vector<double> sizes;  // of every surname
  double outcomeVariance = kMissing;
  std::vector<SizeVariance> bySize;  // for the sizes 2, 3, ...
};

// Every row must have a surname and an outcome.
SurnameVariances surnameVariances(const Groups& surnames, std::span<const double> outcome,
                                  int largestSize);

}  // namespace kinscope::surnames
