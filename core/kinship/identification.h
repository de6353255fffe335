#pragma once

#include <vector>

#include "core/kinship/fit.h"
#include "core/kinship/solution.h"

// What the moments can tell about the parameters, near an estimate.
//
// With J the slopes of the weighted predictions by the free parameters (variances as shares), a
// direction counts as flat if J's singular value along it is below a millionth of the largest. A
// parameter is identified if no flat direction moves it. Only directions that keep the user's
// equations count; bounds and all other constraints are ignored.
namespace kinscope::kinship {

struct ParameterStatus {
  bool free = false;
  bool identified = true;
  // Its value in a second solution, if no flat direction moves it.
  double otherValue = kMissing;
  Range bounds;  // in the outcome's units
  bool onLowerBound = false, onUpperBound = false;
  // The estimate's slope by each observed moment: a row of (J'WJ)^+ J'W. Empty unless the
  // parameter is free and no flat direction moves it.
  std::vector<double> influence;
};

struct Identification {
  std::size_t moments = 0;  // that are fitted or must be met
  std::size_t freeParameters = 0;
  std::size_t rank = 0;
  std::vector<ParameterStatus> parameters;
  // Sets of parameters that trade off against each other. One that is alone has no effect at all.
  std::vector<std::vector<std::size_t>> confounded;
  Solution solution;

  // Whether any parameter that is not identified has an effect on the moments.
  bool tradesOff() const;
  // Missing if the moments leave the parameter open.
  double estimate(std::size_t parameter) const {
    return parameters[parameter].identified ? solution.estimate.values[parameter] : kMissing;
  }
};

Identification identify(const FitProblem& problem, const Calibration& estimate);
// The slopes cannot show a second solution that lies elsewhere, but the search may have met one.
// Among isolated solutions the estimate stands. With a flat direction, whatever differs is open.
Identification identify(const FitProblem& problem, const ModelFit& fit);

}  // namespace kinscope::kinship
