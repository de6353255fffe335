#pragma once

#include <string>
#include <vector>

#include "core/analyses/mobility/curve_samples.h"
#include "core/mobility/bandwidth.h"
#include "core/mobility/curve.h"
#include "core/report/report.h"

// From fitted curves to the report of mobility-curve.
namespace kinscope {

// All of a curve that does not depend on the bandwidth.
struct PreparedCurve {
  CurveSamples samples;
  CurveEstimator estimator;
  std::vector<std::vector<BySpread>> spreads;  // of each sample
  std::vector<Interval> support;               // of each `by` variable, common to the samples
  CurvePoint constant;
};

struct FittedCurve {
  const PreparedCurve* prepared = nullptr;
  std::string label;
  Bandwidths bandwidths;
  const CrossValidation* validation = nullptr;
  std::vector<double> grid, secondGrid;  // the second is {0} with one `by` variable
  std::vector<CurvePoint> points;        // `grid` runs fastest
  std::vector<double> listed;            // the values of `grid` for the tables; empty for all
  std::vector<UniformBand> bands;        // of each regressor; empty with no bootstrap

  const CurveSamples& samples() const { return prepared->samples; }
  bool isSurface() const { return samples().by.size() == 2; }
};

// The distribution of the `by` variable, for beneath the curves.
Panel distributionPanel(const std::vector<PreparedCurve>& curves);

void addCurveFigures(Report& report, const std::vector<FittedCurve>& curves,
                     const Panel& distribution, double level);
void addCurveTables(Report& report, const std::vector<FittedCurve>& curves, double level);
// What is wrong with a curve, and where.
void addCurveRemarks(Report& report, const FittedCurve& curve, bool named);

}  // namespace kinscope
