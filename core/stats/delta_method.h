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

}  // namespace kinscope
