#pragma once

#include <cstdint>

#include "core/mobility/curve.h"
#include "core/stats/inference.h"
#include "core/stats/matrix.h"

// The formulas of docs/methods/mobility-curve.md with dense matrices and no shortcut, and data to
// try them on.
namespace kinscope::testing {

struct DirectPoint {
  Vector estimates, errors;  // the regressors, then any intercept
  Vector slopes;             // in the first `by` variable
};

// `regressors` is null with one sample.
DirectPoint directPoint(const CurveData& outcome, const CurveData* regressors,
                        const CurveModel& model, const ByPoint& at, const Bandwidths& bandwidths);

// Two-stage, corrected for the bias of many instruments and for leverage.
DirectPoint directCorrectedPoint(const CurveData& outcome, const CurveData* regressors,
                                 const CurveModel& model, const ByPoint& at, const ByPoint& h);

// The mean squared error of predicting each row whose z1 is in `range` from a fit without it.
double directCriterion(const CurveData& data, const CurveModel& model, double bandwidth,
                       Interval range);

struct CurveDesign {
  std::size_t rows = 600;
  int by = 1;          // each is uniform on [0, 10]
  bool whole = false;  // rounds them
  int regressors = 1;
  int factors = 1;  // of three levels, beside two numeric instruments
  bool weighted = false;
  bool clustered = false;
  int covariates = 0;
  bool siblings = false;        // the rows of a cluster share their `by` and their factors
  std::size_t clusterSize = 8;  // on average, if it is `clustered`
};
CurveData drawCurveData(const CurveDesign& design, std::uint64_t seed);

CurveData withoutOutcome(CurveData data);
CurveData withoutRegressors(CurveData data);

}  // namespace kinscope::testing
