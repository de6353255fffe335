#pragma once

#include <vector>

#include "core/kinship/moment_errors.h"
#include "core/stats/inference.h"

namespace kinscope {
struct Estimates;
}

namespace kinscope::kinship {

// A fit's parameters in the shared form, one for each of `coefficients`. They keep the errors and
// intervals that they come with, and have the correlations that the delta method gives them.
Estimates parameterEstimates(const std::vector<Coefficient>& coefficients,
                             const Identification& identification, const MomentErrors& errors,
                             double level);

}  // namespace kinscope::kinship
