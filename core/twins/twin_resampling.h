#pragma once

#include <cstdint>

#include "core/twins/twin_iv.h"

// Each draw has its own random stream, so a seed gives the same numbers at any thread count.
namespace kinscope {

struct TwinDraws {
  int count = 200;
  std::uint64_t seed = 1;
};

// The whole estimator on resampled mothers, or clusters if there are any, so that each draw has
// its own lambda and theta_min. A draw that lacks a kind of twins is left out.
std::vector<TwinIv> bootstrapTwinIv(const Mothers& mothers, double shareOfBoys, TwinDraws draws,
                                    Progress& progress);

// The balance F of the all-twins instrument when as many twins as there are opposite-sex pairs are
// picked at random and counted as single births: one value per draw.
std::vector<double> balanceAfterRandomExclusion(const Mothers& mothers, TwinDraws draws,
                                                Progress& progress);

}  // namespace kinscope
