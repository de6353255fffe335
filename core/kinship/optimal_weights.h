#pragma once

#include "core/kinship/moment_errors.h"

// The weights that make a fit most precise: the inverse of the moments' covariance.
//
// A jackknife's covariance is too noisy to invert as it is. Its variances move with the errors of
// the moments themselves, which biases the fit, so the problem's own weights stand in for them. Its
// correlations are shrunk towards zero, the more so the more moments there are for each block.
// And since the weights then owe something to each block, they make its error look smaller than it
// is. The sources are therefore enlarged to what they would be under weights that left them out.
namespace kinscope::kinship {

// Each fitted moment weighs by the inverse of its variance. The errors must be known.
FitProblem weightedByVariance(FitProblem problem, const MomentErrors& errors);

// Sets the problem's weights or, with a jackknife, its whitening and the errors' leverage. The
// errors must be known. Returns the shrinkage, which is 1 for independent moments.
double weighOptimally(FitProblem& problem, MomentErrors& errors);

// The problem on which intervals and tests rest. Independent moments are weighted by their inverse
// variances, whatever the weights of the fit. With a jackknife the fit's weights stay.
FitProblem weightedForTest(const FitProblem& problem, const MomentErrors& errors);

}  // namespace kinscope::kinship
