#pragma once

#include <vector>

#include "core/data/table.h"
#include "core/stats/random.h"

namespace kinscope::testing {

struct NestedPlan {
  struct Level {
    int groups = 3;  // of the first level, in all; of a later one, at most so many in each above
    double variance = 0;
  };
  std::vector<Level> levels;
  int mostRows = 4;  // in an innermost group
  double own = 0.6;
  double slope = 0.5;
  double skew = 0;  // above 0, every effect is lognormal with this spread
};

// Simulated rows with the ids level1, level2, ... from 0, and y = slope x + the effects. Half of
// the variance of x, which is 1, is common to an innermost group.
Table nestedRows(const NestedPlan& plan, Random& random);

}  // namespace kinscope::testing
