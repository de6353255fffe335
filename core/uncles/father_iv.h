#pragma once

#include "core/stats/regression.h"

// The son on the father's measured traits, by OLS and with the paternal uncle's as instruments.
namespace kinscope {

// One entry per trait in each list.
struct FatherFit {
  RegressionProblem problem;
  RegressionResult regression;
  std::vector<Estimate> slopes;
  std::vector<Index> places;  // of the slopes in the regression's estimates
};

// The fathers' traits are the endogenous terms of `problem` and the uncles' are its instruments,
// which OLS leaves aside. Each throws an Error if a trait is collinear.
FatherFit fitFatherIv(const RegressionProblem& problem, Progress& progress);
FatherFit fitFatherOls(const RegressionProblem& problem, Progress& progress);

// Of OLS over IV, by the delta method. The paper takes their covariance to be zero.
double reliabilityError(const Estimate& ols, const Estimate& iv, double covariance);

// A figure from another study, independent of this sample.
struct KnownRatio {
  double value = 1;
  double se = 0;
};

// The value and the error of the OLS slope over a known reliability ratio.
Estimate correctedByRatio(const Estimate& ols, KnownRatio reliability);

}  // namespace kinscope
