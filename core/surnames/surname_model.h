#pragma once

#include <optional>

#include "core/kinship/moment_errors.h"
#include "core/surnames/probabilities.h"
#include "core/surnames/variances.h"

// The variance of the mean outcome of a surname's n men, as a share of the outcome's variance, is
//
//   1/n + (1 - 1/n) sum of rk(n) rho_k
//
// with rho_k the correlation of men who are related in degree k through men (Collado and
// Ortuño-Ortín 2016, equations 8 and 9).
namespace kinscope::surnames {

// Brothers for 1, the sons of brothers for 2, and so on.
kinship::Path maleLineKin(int degree);
kinship::Path fatherAndSon();

// Correlations from elsewhere, which a fit must meet exactly.
struct KnownCorrelations {
  std::optional<double> brothers, fatherSon;

  bool any() const { return brothers || fatherSon; }
};

// The fit of the male-line model, with variances as shares and Var(e) at 0. Its first moments are
// those of `variances.bySize`, weighted by their numbers of surnames. Throws an Error if the
// outcome is constant or no size has a variance.
kinship::FitProblem surnameProblem(const SurnameVariances& variances,
                                   const DegreeProbabilities& probabilities,
                                   const KnownCorrelations& known);

// Of that problem's moments, whatever the distribution of the outcome.
kinship::MomentErrors surnameErrors(const SurnameVariances& variances,
                                    const kinship::FitProblem& problem);

// The variances that any model predicts, in the outcome's units, for each of `variances.bySize`.
// One is missing if the fit behind the model leaves it open.
std::vector<double> predictedVariances(const SurnameVariances& variances,
                                       const DegreeProbabilities& probabilities,
                                       const kinship::Solution& model);

}  // namespace kinscope::surnames
