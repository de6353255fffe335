#pragma once

#include <vector>

#include "core/stats/regression.h"

namespace kinscope {

// What a covariance rests on; see core/stats/support.h.
struct SandwichSupport {
  Vector units;  // behind each quantity; empty for a classical covariance
  double degrees = kInfinity;
  double factor = 1;
};

// The Wald F of the given quantities. It is left empty if one of them rests on a single unit, whose
// residual is then zero and whose variance is not estimated at all.
JointTest jointTest(const Estimates& estimates, const std::vector<Index>& tested,
                    const SandwichSupport& support);

// Those of the given quantities whose intervals are not to be trusted, the thinnest first.
std::vector<ThinCoefficient> thinCoefficients(const Estimates& estimates,
                                              const std::vector<Index>& among,
                                              const SandwichSupport& support);

}  // namespace kinscope
