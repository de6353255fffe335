#pragma once

#include <functional>
#include <vector>

#include "core/stats/joint_estimates.h"

namespace kinscope {

struct Derivation {
  TermName name;
  // Its value at each row of `points`, which has a column for each picked quantity.
  std::function<Vector(const Matrix& points)> values;
};

// Smooth functions of the picked quantities, with errors by the delta method. Derivatives are
// numerical. Each takes the fewest degrees of freedom of the quantities that move it.
Estimates deriveEstimates(const std::vector<Picked>& picked,
                          const std::vector<Derivation>& derivations, double level);

// The delta method fails where a function bends within the estimates' errors, as a ratio does whose
// denominator may be near zero. This moves each by two errors, and asks whether the function leaves
// its tangent by more than one and a half of its own error `se`.
bool bends(const Derivation& derivation, const std::vector<Picked>& picked, double se);

}  // namespace kinscope
