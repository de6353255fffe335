#pragma once

#include <vector>

#include "core/kinship/fit.h"

// What the moments can tell about the parameters, near an estimate.
//
// With J the slopes of the weighted predictions by the free parameters (variances as shares), a
// direction counts as flat if J's singular value along it is below a millionth of the largest. A
// parameter is identified if no flat direction moves it. Bounds and constraints are ignored.
namespace kinscope::kinship {

struct ParameterStatus {
  bool free = false;
  bool identified = true;
  Range bounds;  // in the outcome's units
  bool onLowerBound = false, onUpperBound = false;
  // The estimate's slope by each observed moment: a row of (J'WJ)^+ J'W. Empty unless the
  // parameter is free and identified.
  std::vector<double> influence;
};

struct Identification {
  std::size_t moments = 0;  // that are fitted or must be met
  std::size_t freeParameters = 0;
  std::size_t rank = 0;
  std::vector<ParameterStatus> parameters;
  // Sets of parameters that trade off against each other. One that is alone has no effect at all.
  std::vector<std::vector<std::size_t>> confounded;
};

Identification identify(const FitProblem& problem, const Calibration& estimate);

// The sampling error of the moments, as independent sources that each move them all: their
// covariance is the sum of the sources' outer products.
using ErrorSources = std::vector<std::vector<double>>;

// From each moment's own se. Empty if a fitted moment has none.
ErrorSources independentErrors(const FitProblem& problem);
// From the fit's residuals, if the weights are inversely proportional to the moments' variances.
// Empty if there are no more moments than the rank.
ErrorSources residualErrors(const FitProblem& problem, const ModelFit& fit, std::size_t rank);

// By the delta method; missing if there is no influence or no source.
double standardError(const ParameterStatus& parameter, const ErrorSources& sources);

}  // namespace kinscope::kinship
