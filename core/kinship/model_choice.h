#pragma once

#include <string>
#include <vector>

#include "core/kinship/parameter_space.h"
#include "core/kinship/pool.h"

namespace kinscope::kinship {

// What the automatic choice of a model looks at. The correlations themselves play no part, so the
// choice is no pretest, and it does not flicker between samples.
struct ModelNeeds {
  std::vector<Pool> kinships;           // that are fitted
  std::vector<Pool> unfitted;           // the other rows
  Restrictions restrictions;            // which the model must be able to take
  std::vector<std::string> parameters;  // any others that it must have
};

// The male line if it covers the kinships. Otherwise the largest of latent, assortative and genetic
// that they identify at typical values. Failing that, the largest whose only open parameters have
// no effect at all, or else the smallest.
Model automaticModel(const ModelNeeds& needs);

}  // namespace kinscope::kinship
