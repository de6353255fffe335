#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/data/sampling.h"
#include "core/stats/design.h"

namespace kinscope {

// The design with the effects swept out of every column and the column's mean added back, as in
// Stata's areg, so that the constant stays. A column that they explain entirely becomes its mean.
// Throws an Error if the solver does not converge.
Design absorbEffects(const Design& design, const std::vector<Groups>& effects,
                     const Numbers& weights, Progress& progress);

// How many parameters the effects add to the constant. An effect that is nested in the clusters
// adds none. The count is exact for two effects, and an upper bound for more.
std::size_t absorbedParameters(const std::vector<Groups>& effects, const Sampling& sampling);

}  // namespace kinscope
