#pragma once

#include "core/stats/regression.h"

// The son on the father's measured traits, by OLS and with the paternal uncle's as instruments.
namespace kinscope {

// OLS over IV, with errors by the delta method.
struct Reliability {
  Estimate ratio;                   // with the joint covariance of the two estimates
  double independentSe = kMissing;  // as if they came from separate samples
};

// One entry per trait in each list.
struct FatherIvResult {
  std::vector<Estimate> ols, iv;
  std::vector<Reliability> reliability;
  RegressionResult regression;  // of the IV model, with its diagnostics
};

// The fathers' traits are the endogenous terms of `problem` and the uncles' are its instruments.
// Throws an Error if a trait is collinear.
FatherIvResult fitFatherIv(const RegressionProblem& problem, Progress& progress);

// The OLS slopes of the endogenous terms, for a sample that needs no uncles.
std::vector<Estimate> fitFatherOls(const RegressionProblem& problem, Progress& progress);

// A figure from another study, independent of this sample.
struct KnownRatio {
  double value = 1;
  double se = 0;
};

// The OLS slope over a known reliability ratio.
Estimate correctedByRatio(const Estimate& ols, KnownRatio reliability, double level);

}  // namespace kinscope
