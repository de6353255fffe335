#pragma once

#include <vector>

#include "core/data/bootstrap.h"
#include "core/stats/spread.h"
#include "core/surnames/surname_model.h"

namespace kinscope::surnames {

struct SurnameRefits {
  std::vector<Spread> parameters;
  std::vector<std::size_t> failedDraws;  // for each parameter
};

// The spread of a fit's parameters over draws of whole surnames. Each refit keeps the problem's
// restrictions, and starts from `estimate`.
SurnameRefits bootstrapSurnames(const Groups& surnames, std::span<const double> outcome,
                                const DegreeProbabilities& probabilities,
                                const KnownCorrelations& known, const kinship::FitProblem& problem,
                                const kinship::Calibration& estimate, int largestSize,
                                const Bootstrap& bootstrap, double level, Progress& progress);

}  // namespace kinscope::surnames
