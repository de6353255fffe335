#pragma once

#include <optional>

#include "core/mobility/window_units.h"

// The estimators of one window. With S = Q'kW and T = Q'ky:
//
//   gmm                     b = (S'S)^-1 S'T, with S from the second sample and T from the first
//   two-stage, one sample   b = (S'A^-1 S)^-1 S'A^-1 T, with A = Q'kQ
//   two-stage, two samples  b = (P'A1 P)^-1 P'T, with P = A2^-1 S
//
// An estimated first stage fits noise, more with each instrument. That pulls two-stage towards
// least squares in one sample, and towards zero in two. The corrected fits subtract from both
// brackets what each unit's own residuals add to them through the overidentifying instruments.
namespace kinscope {

// The least-squares problem that each estimator comes down to.
struct LocalSolution {
  Vector coefficients;  // of W
  Matrix bread;         // the inverse in the formulas above
};
// Nothing unless the design has independent columns.
std::optional<LocalSolution> solveLocally(const Matrix& design, const Vector& target);

struct LocalFit {
  Gap gap = Gap::None;
  Vector coefficients;  // of W
  // The scores of the reported estimates in each sample that was given.
  std::vector<WindowScores> scores;
  std::vector<UnitScores> corrected;  // the same for a small sample, from a corrected fit
};

enum class LocalMethod { Gmm, TwoStage, CorrectedTwoStage };

// The estimates to report are reported' coefficients. With `known`, the residuals are those of
// these coefficients.
LocalFit fitOneSample(const LocalMoments& moments, LocalMethod method, const Matrix& reported,
                      const Vector* known = nullptr);

LocalFit fitTwoSamples(const LocalMoments& outcome, const LocalMoments& regressors,
                       LocalMethod method, const Matrix& reported);

}  // namespace kinscope
