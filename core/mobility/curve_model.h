#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/data/categories.h"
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
  Numbers weights;  // empty for none
  std::optional<Groups> clusters;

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
  ByPoint slope = {kMissing, kMissing};  // its derivatives in z1
  // The classical F of the excluded instruments, on the effective sample. None for the intercept.
  double firstStageF = kMissing;
};

struct CurvePoint {
  ByPoint at = {};
  Gap gap = Gap::None;
  std::vector<LocalCoefficient> coefficients;  // the regressors, then any intercept
  // Kish's (sum of weights)^2 / (sum of squared weights), in the sample with y and that with x.
  std::array<double, 2> effectiveRows = {};
  std::vector<FactorLevel> leftOut;  // levels that have rows here, but too few
};

}  // namespace kinscope
