#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "core/data/sampling.h"
#include "core/stats/kernel.h"

// The varying-coefficient model y = x b(z1) + u of Murtazashvili, Liu and Prokhorov (2013), with
// instruments z2, and its data. docs/methods/mobility-curve.md has the formulas.
namespace kinscope {

// A value of z1, or a bandwidth for it. With one `by` variable the second entry is unused.
using ByPoint = std::array<double, 2>;

enum class CurveMethod { TwoStage, Gmm };

struct CurveModel {
  CurveMethod method = CurveMethod::TwoStage;
  Kernel kernel = Kernel::Epanechnikov;
  bool intercept = true;
};

// A categorical instrument. Two samples give a level the same code, and have the same count.
using Factor = Groups;

// One sample, with no missing value. Of two samples, one lacks the regressors and the other the
// outcome.
struct CurveData {
  std::vector<Numbers> by;  // one or two
  Numbers outcome;
  std::vector<Numbers> regressors;
  std::vector<Numbers> instruments;  // the numeric ones
  std::vector<Factor> factors;
  Sampling sampling;
  // With a locally constant coefficient. They need an intercept, and may differ between samples.
  std::vector<Numbers> covariates;

  std::size_t rows() const { return by.front().size(); }
};

// Why a window gives no estimate.
enum class Gap {
  None,
  FewRows,       // no more rows than coefficients, or a single cluster
  OneValue,      // z1 does not vary, so that no line can be fitted
  Unidentified,  // the instruments do not move every regressor
};

struct FactorLevel {
  std::size_t factor = 0;
  Code level = 0;

  bool operator==(const FactorLevel&) const = default;
};

struct LocalCoefficient {
  double estimate = kMissing;
  double se = kMissing;
  double degrees = kInfinity;            // of freedom, of estimate / se
  ByPoint slope = {kMissing, kMissing};  // its derivatives in z1
  // What the noise of the first stage is expected to have added to the estimate.
  double bias = 0;
};

// What a window rests on. Each pair is for the sample with y and that with x.
struct WindowSupport {
  // Kish's (sum of weights)^2 / (sum of squared weights), of rows and of clusters. Without
  // clusters the two are the same.
  std::array<double, 2> rows = {}, clusters = {};
  double people = 0;  // the rows with any weight, in the sample that has fewer
  int columns = 0;    // the independent instruments and covariates
  int excluded = 0;   // the instruments among them that are not regressors
  // Of each regressor; missing where the instruments explain it exactly.
  std::vector<double> firstStageF;

  double fewestRows() const { return std::min(rows[0], rows[1]); }
  double fewestClusters() const { return std::min(clusters[0], clusters[1]); }
  double weakestF() const {
    double least = kMissing;
    for (const double f : firstStageF) least = std::fmin(least, f);
    return least;
  }
};

struct CurvePoint {
  ByPoint at = {};
  ByPoint bandwidth = {};  // in the sample with x
  ByPoint outcomeBandwidth = {};
  Gap gap = Gap::None;
  std::vector<LocalCoefficient> coefficients;  // the regressors, then any intercept
  WindowSupport support;
  bool corrected = false;            // for a small sample
  bool skipsCorrections = false;     // as it is large enough to do without
  std::vector<FactorLevel> leftOut;  // levels that have rows here, but too few
};

}  // namespace kinscope
