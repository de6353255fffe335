#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/analyses/mobility/curve_samples.h"
#include "core/mobility/bandwidth.h"
#include "core/mobility/curve.h"
#include "core/report/report.h"
#include "core/stats/estimates.h"

// From fitted curves to the report of mobility-curve.
namespace kinscope {

// All of a curve that does not depend on the bandwidth.
struct PreparedCurve {
  CurveSamples samples;
  CurveEstimator estimator;
  std::vector<std::vector<BySpread>> spreads;  // of each sample
  std::vector<Interval> support;               // of each `by` variable, common to the samples
};

// What depends on whether the bandwidth is automatic, but not on its size.
struct CurveBaseline {
  CurvePoint constant;
  std::vector<Interval> range;  // of the default grid
  std::optional<BandwidthProfile> profile;
};

// How many standard errors an interval reaches to each side.
struct Reach {
  double pointwise = kMissing;
  double uniform = kMissing;
};

struct FittedCurve {
  const PreparedCurve* prepared = nullptr;
  const CurveBaseline* baseline = nullptr;
  std::string label;
  Bandwidths bandwidths;
  const CrossValidation* validation = nullptr;
  CurvePoint constant;
  std::vector<double> grid, secondGrid;     // the second is {0} with one `by` variable
  std::vector<CurvePoint> points;           // `grid` runs fastest
  std::vector<double> listed;               // the values of `grid` for the tables; empty for all
  std::vector<UniformBand> bands;           // of each regressor; empty with no bootstrap
  std::vector<std::vector<Reach>> reaches;  // for each coefficient, at each point
  std::vector<ByPoint> flattened;           // where the curve clearly bends within a window
  Bases bases;                              // of each point

  const CurveSamples& samples() const { return prepared->samples; }
  bool isSurface() const { return samples().by.size() == 2; }
  bool isAutomatic() const { return bandwidths.profile != nullptr; }
  // The bandwidth, or the median of an automatic one.
  ByPoint typicalBandwidth() const;
};

// Given `prepared`, `baseline` and any `validation`, fills in all but the label.
Estimates fitCurve(FittedCurve& curve, const CurveOptions& form, const Inputs& inputs,
                   Progress& progress);

// In curve_people.cc: the people within the window of each of the curve's points.
Bases basesOfWindows(const FittedCurve& curve, Kernel kernel);

// "Coefficient on father’s income"
std::string effectTitle(const TermName& regressor);

// The distribution of the `by` variable, for beneath the curves.
Panel distributionPanel(const std::vector<PreparedCurve>& curves);

void addCurveFigures(Report& report, const std::vector<FittedCurve>& curves,
                     const Panel& distribution, double level);
void addCurveTables(Report& report, const std::vector<FittedCurve>& curves, double level);
// What is wrong with the curves, where, and what would mend it.
void addCurveWarnings(Report& report, const std::vector<FittedCurve>& curves,
                      const CurveOptions& form, const Inputs& inputs);
// The samples and the conventions.
void addCurveNotes(Report& report, const std::vector<FittedCurve>& curves, const CurveOptions& form,
                   const Inputs& inputs);

// "at 3 to 5 and 20" or "at 12 of 400 points"; empty if no point passes.
std::string placesWhere(const FittedCurve& curve,
                        const std::function<bool(const CurvePoint&)>& passes,
                        const char* everywhere = "at every point");

}  // namespace kinscope
