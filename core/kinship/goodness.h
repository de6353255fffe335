#pragma once

#include <vector>

#include "core/kinship/moment_errors.h"

// Whether a model fits, and whether a larger one fits better.
//
// The statistic is the least weighted squares of weightedForTest(). With independent moments it is
// chi-squared. With a jackknife it is a weighted sum of such, whose mean and variance come from the
// part of each source that the model cannot absorb. It is then scaled to the chi-squared with those
// two, and held against F for the noise in the scale.
//
// A bound or constraint that binds takes a parameter away, and so adds a degree of freedom.
namespace kinscope::kinship {

struct ChiSquaredTest {
  double statistic = kMissing, degrees = kMissing, p = kMissing;
};

struct Goodness {
  ChiSquaredTest test;  // missing if no moment is to spare
  // Akaike's criterion, up to a constant of the table: chi-squared plus twice the parameters that
  // are free to move, or with a jackknife what corresponds to that.
  double aic = kMissing;

  double squares = kMissing;
  // An orthonormal basis of the ways in which the weighted predictions can move, bounds aside.
  std::vector<std::vector<double>> tangent;
};

// All is missing unless the errors are known, and not from the fit itself.
Goodness goodnessOf(const FitProblem& problem, const ModelFit& fit, const MomentErrors& errors);

// Whether every fit of `smaller` is one of `larger`, as far as their models and restrictions show.
bool isNested(const FitProblem& smaller, const FitProblem& larger);

// Of a model within another on the same moments, with the degrees of freedom that the larger
// identifies in addition. If the smaller lies on the larger's bounds, it rejects too rarely.
// Missing if the larger identifies no more, or if its search ended at a worse fit.
ChiSquaredTest nestedTest(const Goodness& smaller, const Goodness& larger,
                          const FitProblem& problem, const MomentErrors& errors);

}  // namespace kinscope::kinship
