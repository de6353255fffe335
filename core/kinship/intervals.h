#pragma once

#include <vector>

#include "core/kinship/moment_errors.h"
#include "core/stats/inference.h"

// Profile intervals: the values of a parameter at which, with the others refitted within the bounds
// and constraints, chi-squared stays within the critical value of its minimum.
//
// The weights are those of weightedForTest(). With a jackknife they are not quite the inverse of
// the covariance. With d the change in the weighted predictions, the rise in the weighted squares
// is then divided by the variance of the weighted moments along d. That is chi-squared on one
// degree of freedom too (the scaling of Satorra and Bentler), and is held against Student's t.
namespace kinscope::kinship {

// For each of the model's parameters, in the outcome's units. Empty if it is fixed, if a flat
// direction moves it, or if the errors are unknown. Each spans any gaps, and holds the estimate.
std::vector<Interval> profileIntervals(const FitProblem& problem, const ModelFit& fit,
                                       const Identification& identification,
                                       const MomentErrors& errors, double level,
                                       Progress& progress);

// The same for one parameter alone.
Interval profileInterval(const FitProblem& problem, const ModelFit& fit,
                         Identification identification, const MomentErrors& errors, double level,
                         std::size_t parameter);

// Whether the interval spans more than half of the parameter's natural range.
bool isWide(const Interval& interval, double unit);

}  // namespace kinscope::kinship
