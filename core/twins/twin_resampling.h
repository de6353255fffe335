#pragma once

#include "core/stats/resampler.h"
#include "core/twins/twin_study.h"

// Each draw has its own random stream, so a seed gives the same numbers at any thread count.
namespace kinscope {

// The whole estimator in each draw, which so has its own lambda and theta_min.
struct TwinDraws {
  Resampler resampler;
  std::vector<std::optional<TwinIv>> models;  // none for a draw that lacks a kind of twins
  std::vector<double> siblings;               // the effect with that instrument, or missing
};
// `sampling` is the study's, with a bootstrap or replicates.
TwinDraws drawTwins(const TwinStudy& study, const std::optional<SiblingIv>& siblings,
                    const Sampling& sampling, Progress& progress);

// The balance F of the all-twins instrument when as many twins as there are opposite-sex pairs are
// picked at random and counted as single births: one value per draw.
std::vector<double> balanceAfterRandomExclusion(const Mothers& mothers, int draws,
                                                std::uint64_t seed, Progress& progress);

}  // namespace kinscope
