#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/data/term.h"
#include "core/mobility/curve_model.h"

namespace kinscope {

// The residuals of a weighted regression on the covariates and a constant, with the mean added
// back. Throws an Error if the covariates leave nothing of the variable.
Numbers partialOut(const Column& variable, const std::vector<Term>& covariates,
                   const Numbers& weights, Progress& progress);

// The sample with its covariates' effects taken out of the outcome and the regressors, for work
// that compares single rows. The effects come from one regression that also has the background and
// the instruments, so what the covariates share with those stays in.
CurveData withoutCovariates(CurveData data);

// The values less their weighted mean.
Numbers centered(const Numbers& values, const Numbers& weights);

}  // namespace kinscope
