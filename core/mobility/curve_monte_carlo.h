#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/inference.h"

// The experiment of section 2.3 in Murtazashvili, Liu and Prokhorov (2013):
//
//   Y = g1(U) + g2(U) X + s e,   X = (Z + tau e) / sqrt(1 + tau^2)
//   g1(u) = 0.5 + 0.25 u^2 + 0.5 u,   g2(u) = 1 + exp(0.1 u) + u
//
// Z and e are standard normal, U is a standard normal clipped to [-2, 2], and s is the standard
// deviation of g1(U) + g2(U) X.
namespace kinscope {

enum class TrialEstimator { OneSample, Gmm, TwoStage };
inline constexpr std::array kTrialEstimators = {TrialEstimator::OneSample, TrialEstimator::Gmm,
                                                TrialEstimator::TwoStage};

struct CurveExperiment {
  int rows = 3000;  // in the sample with the outcome
  int replications = 500;
  double tau = 0.2;
  std::uint64_t seed = 1;
  bool matchedErrors = false;     // also tries the paper's standard errors
  std::optional<int> secondRows;  // in the sample with X alone, if it is not of the same size
};

// How one estimator did on one coefficient, over the grid and the replications.
struct CurveAccuracy {
  double mad = kMissing;
  double mse = kMissing;
  double coverage = kMissing;           // of the 95% interval
  double matchedCoverage = kMissing;    // with errors from the sample matched on U and Z
  std::size_t gaps = 0;                 // which count in none of these
  std::vector<double> mean, low, high;  // at each point: the mean and the middle 95% of estimates
};

// By estimator, then g1 and g2.
using CurveAccuracies = std::array<std::array<CurveAccuracy, 2>, kTrialEstimators.size()>;

// 25 points from -2 to 2.
std::vector<double> experimentGrid();
// g1 for term 0, g2 for term 1.
double experimentTruth(std::size_t term, double u);
double experimentNoise();

// Advances `progress` by `rows` for each replication.
CurveAccuracies runCurveExperiment(const CurveExperiment& experiment, Progress& progress);

// The paper's Table 1, which has no two-stage estimator.
struct PublishedAccuracy {
  double mad, mse;
};
std::vector<int> publishedSizes();
std::optional<PublishedAccuracy> publishedAccuracy(int rows, TrialEstimator estimator,
                                                   std::size_t term);

}  // namespace kinscope
