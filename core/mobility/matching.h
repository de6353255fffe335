#pragma once

#include "core/mobility/curve_model.h"

namespace kinscope {

enum class MatchOn {
  All,  // z1 and the instruments
  By,   // z1 alone, as in the paper
};

// The surrogate sample of the paper's Appendix B: `regressors`, with each row given the mean
// outcome of the rows of `outcome` that have the same values, or else of the nearest ones. Distance
// is Euclidean in standard deviations, among rows with the same level of every factor. A row whose
// levels the other sample lacks is matched on z1 alone. Any covariates are taken out first.
CurveData matchedSample(CurveData outcome, CurveData regressors, MatchOn on);

// The reverse: `outcome`, with each row given the mean regressors of its matches in `regressors`.
// Where matches are many, these are free of the measurement error.
CurveData imputedSample(CurveData outcome, CurveData regressors);

}  // namespace kinscope
