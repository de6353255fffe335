#pragma once

#include "core/stats/estimates.h"
#include "core/uncles/uncle_models.h"

// The estimates of all the uncles' models, with their joint errors.
namespace kinscope {

enum class UncleModel { Ols, Iv, OlsAllRows, Corrected, BothParents, Homogeneous };

struct UncleEstimate {
  UncleModel model;
  ParentRole role;
  Estimate estimate;
  std::size_t rows = 0;
};

// OLS over IV.
struct Reliability {
  Estimate ratio;
  Estimate iv;
  double independentSe = kMissing;  // as if the two came from separate samples
};

// For both parents, unless the samples have a bootstrap or replicates; see bootstrapBothParents().
struct ParentsBootstrap {
  Bootstrap bootstrap;
  std::vector<Numbers> clusterRanks;
};

struct UncleEffects {
  UncleModels models;  // its estimates of both parents have their errors
  std::vector<UncleEstimate> effects;
  std::vector<Reliability> reliability;  // of each trait, if there is IV
  Estimates estimates;
  std::optional<std::size_t> failedParentDraws;  // if the bootstrap of both parents ran
};

// The samples' bootstrap or replicates standardise again in each draw.
UncleEffects estimateUncleEffects(const UncleProblem& problem, const std::vector<Sample>& samples,
                                  const ParentsBootstrap& parents, Progress& progress);

}  // namespace kinscope
