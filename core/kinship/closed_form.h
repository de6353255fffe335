#pragma once

#include <vector>

#include "core/kinship/fit.h"

// The latent model's parameters from ratios of correlations, with no optimiser (section J.4 of the
// additional derivations that docs/methods/kinship-fit.md cites). In that model each further step
// multiplies a covariance by one number:
//
//   G(child, parent) = Cov(child, parent's sibling's spouse) / Cov(parent, sibling's spouse)
//   rho sd_z(spouse) / sd_z(uncle) = Cov(child, uncle's spouse) / Cov(child, uncle)
//
// These give gamma, alpha_z and rho; then parents give var_z, uncles var_e, and siblings var_x.
// Where several ratios estimate one number, their numerators and denominators are summed.
namespace kinscope::kinship {

struct ClosedForm {
  // As parametersOf(Model::Latent). They need not be feasible, and one that is undefined is
  // missing. Empty if kinships are lacking.
  std::vector<double> values;
  std::vector<Path> lacking;
};

// The problem's moments must be correlations, one for each path. Uses those that are fitted.
ClosedForm closedFormSolution(const FitProblem& problem);

}  // namespace kinscope::kinship
