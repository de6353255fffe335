#pragma once

#include <span>
#include <vector>

#include "core/data/categories.h"
#include "core/stats/inference.h"

namespace kinscope::surnames {

// The variance of the mean outcome across the surnames of one size.
struct SizeVariance {
  int size = 0;
  std::size_t surnames = 0;
  double variance = kMissing;  // with the divisor surnames - 1
  // The means' excess kurtosis. A few surnames rarely show their tail, so it is at least the
  // outcome's own, thinned by the share of the variance that averaging leaves.
  double kurtosis = 0;

  // By chi-squared, on as many degrees of freedom as the kurtosis leaves. Empty with fewer than
  // ten surnames.
  Interval interval(double level) const;
};

struct SurnameVariances {
  std::vector<double> sizes;  // of every surname
  double outcomeVariance = kMissing;
  std::vector<SizeVariance> bySize;  // for the sizes 2, 3, ...
  // [block][size]: how far each block of surnames moves variance / outcomeVariance. The sampling
  // covariance of those ratios is the sum of the rows' outer products.
  std::vector<std::vector<double>> errorSources;
};

// Every row must have a surname and an outcome.
SurnameVariances surnameVariances(const Groups& surnames, std::span<const double> outcome,
                                  int largestSize);

}  // namespace kinscope::surnames
