#pragma once

#include <span>

#include "core/stats/inference.h"

namespace kinscope {

// Each estimate is its place's truth plus noise of a known variance, and the truths are spread
// normally about a mean. Both of their parameters are by restricted maximum likelihood.
struct Shrinkage {
  Estimate mean;
  // With the interval of its profile likelihood. It can be zero, and then has no error.
  Estimate signalSd;
  double noiseShare = kMissing;  // the mean noise variance, over that plus the signal's

  // The truth to expect of a place.
  double shrunk(double estimate, double se) const {
    const double signal = signalSd.value * signalSd.value;
    return mean.value + signal / (signal + se * se) * (estimate - mean.value);
  }
};

// There must be at least two estimates, and every error must be positive.
Shrinkage shrinkageOf(std::span<const double> estimates, std::span<const double> errors,
                      double level);

}  // namespace kinscope
