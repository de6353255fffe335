#pragma once

#include <vector>

#include "core/siblings/group_sums.h"

// The outcome's variance is U H, where H = I + the sum over levels of ratio x (1 for two rows of
// one group). For a group whose own effect is left out, let a = 1'H^-1 1 and s = Z'H^-1 1, with Z
// the regressors and the outcome. Its effect then adds ln(1 + ratio a) to ln|H|, takes s s' ratio /
// (1 + ratio a) from Z'H^-1 Z, and divides a and s by 1 + ratio a. Summed, those are the a and s of
// the group above. So
//
//   -2 ln L = ln|H| + ln|X'H^-1 X| + (N - p) ln U + r'H^-1 r / U + a constant.
//
// The innermost groups are summed by their size, so with one level the cost does not depend on N.
namespace kinscope::siblings {

class RestrictedLikelihood {
 public:
  struct Terms {
    double logDeterminants = kInfinity;
    double squares = kInfinity;  // r'H^-1 r
    Vector coefficients;         // of the orthonormal regressors
    Matrix inverse;              // of X'H^-1 X
  };

  // Both must outlive it.
  RestrictedLikelihood(const NestedModel& model, const GroupSums& sums);

  // Infinite where the regressors cannot be told apart. A ratio may be slightly negative.
  Terms at(const Vector& ratios) const;
  // N - p.
  double degrees() const;
  const Nesting& nesting() const { return model_->nesting; }

 private:
  struct SizeClass {
    double rows = 0;
    double weight = 0;
    Matrix products;  // of the groups' totals, weighted
  };

  void addOuterLevels(const Vector& ratios, Matrix& products, double& logDeterminant) const;

  const NestedModel* model_;
  const GroupSums* sums_;
  std::vector<SizeClass> sizes_;
};

// The ratios, none negative, that maximise the likelihood.
struct Maximum {
  Vector ratios;
  RestrictedLikelihood::Terms terms;
  // The inverse of the information about the ratios and ln U: the observed one, or the expected if
  // a ratio is zero.
  Matrix covariance;
};
// Throws an Error if a level's variance is not identified, or the search does not converge.
Maximum maximise(const RestrictedLikelihood& likelihood, Progress& progress);

}  // namespace kinscope::siblings
