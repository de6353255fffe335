#pragma once

#include <vector>

#include "core/kinship/identification.h"

namespace kinscope::kinship {

// The sampling error of a problem's moments, as independent sources that each move them all: their
// covariance is the sum of the sources' outer products.
struct MomentErrors {
  std::vector<std::vector<double>> sources;  // none if the errors are not known
  // Whether the sources are those of a jackknife. Otherwise each moves one moment.
  bool jackknife = false;
  double degrees = kInfinity;  // of freedom, if the scale of independent errors is estimated
  // If the weights were made from the sources, those have been divided by 1 less this.
  double leverage = 0;

  bool known() const { return !sources.empty(); }
  // Of each moment, if they are known. The leverage makes no difference.
  std::vector<double> variances() const;
};

// The standard error of a correlation among so many independent normal pairs.
double errorOfCorrelation(double correlation, double pairs);

// From each moment's own se. Unknown if a fitted moment has none.
MomentErrors independentErrors(const FitProblem& problem);
// From the fit's residuals, if the weights are inversely proportional to the moments' variances.
// Unknown if there are no more moments than the rank.
MomentErrors residualErrors(const FitProblem& problem, const ModelFit& fit, std::size_t rank);

// By the delta method; missing if there is no influence or no source.
double standardError(const ParameterStatus& parameter, const MomentErrors& errors);

}  // namespace kinscope::kinship
