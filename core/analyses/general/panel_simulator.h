#pragma once

#include "core/analyses/analysis.h"
#include "core/stats/regression.h"

namespace kinscope {

// Yearly log incomes of fathers and sons, from a survey that oversamples poor areas. At each age
//   income = profile(age) + λ(age) lifetime + transitory,   λ(age) = 1 + fanning (age − 40) / 15,
// so that λ averages 1 over the ages 25 to 55. The transitory part is a stationary AR(1).
std::unique_ptr<const Simulator> makePanelSimulator();

// Adds the true elasticity to the values and the first figure, if the data come from that panel
// and the regression is of a son's column on a father's alone.
void addPanelTruth(Report& report, const Table& table, const RegressionProblem& problem);

}  // namespace kinscope
