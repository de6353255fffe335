#pragma once

#include <functional>
#include <vector>

#include "core/kinship/fit.h"

// Refits that show how firm an estimate is. Each starts from a fit nearby.
namespace kinscope::kinship {

// The least error with one parameter held at each of a range of values.
struct Profile {
  std::vector<double> values;  // ascending, with the estimate among them
  std::vector<double> rmse;    // missing where nothing is feasible
};
Profile profileOf(const FitProblem& problem, const ModelFit& fit, std::size_t parameter,
                  Progress& progress);

// A fit to other values of the same moments.
struct Replicate {
  std::vector<double> observed;
  ModelFit fit;
};

// Gives every moment's value in one replication. A missing one is left out of that fit.
using MomentSampler = std::function<std::vector<double>(Random& random)>;

// Leaves out the replications that end at no feasible values.
std::vector<Replicate> replicate(const FitProblem& problem, const ModelFit& fit,
                                 const MomentSampler& sample, std::size_t count,
                                 Progress& progress);

// Multiplies each moment by its own uniform factor within 1 ± `share`.
MomentSampler perturbedMoments(const FitProblem& problem, double share);
// Adds to each moment an independent normal error of the size of its `se`.
MomentSampler redrawnMoments(const FitProblem& problem);

}  // namespace kinscope::kinship
