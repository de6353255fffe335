#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/data/term.h"

namespace kinscope {

// The residuals of a weighted regression on the covariates and a constant, with the mean added
// back. Throws an Error if the covariates leave nothing of the variable.
Numbers partialOut(const Column& variable, const std::vector<Term>& covariates,
                   const Numbers& weights, Progress& progress);

// The values less their weighted mean.
Numbers centered(const Numbers& values, const Numbers& weights);

}  // namespace kinscope
