#pragma once

#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/data/categories.h"
#include "core/stats/design.h"
#include "core/stats/matrix.h"

namespace kinscope {

// One estimated equation. With d the design's row and w its weight, the row's residual is
// d * residual, and the estimates' error is the sum over rows of w (d * residual) (d * influence).
struct Fit {
  Vector coefficients;
  Vector residual;
  Matrix influence;  // one column per coefficient

  // The same fit with only the coefficients first ... first + count - 1, whose covariance is
  // cheaper.
  Fit only(Index first, Index count) const;
};

// Least squares and two-stage least squares among the columns of one Design.
//
// The constructor reduces the weighted design D to a triangular R with R'R = D'WD, by Householder
// reflections on a block of rows at a time. Accuracy is therefore that of QR, whatever the columns'
// scales, and a fit never touches the rows again; only a robust covariance does.
//
// Variables are given as combinations of the design's columns: a Vector of weights on them, or a
// Matrix with one such column per variable. A residual or a fitted value is one too.
class LinearModel {
 public:
  struct Options {
    Numbers weights;  // analytic weights; empty for none
    std::optional<Groups> clusters;
    double absorbed = 0;  // parameters swept out beforehand, which count in K
  };

  LinearModel(Design design, Options options, Progress& progress);

  const Design& design() const { return design_; }
  double rows() const { return static_cast<double>(design_.rows()); }

  Vector variable(Index position) const;
  Matrix variables(const Positions& positions) const;
  // Those that the columns before them do not explain; see independentColumns().
  Positions independent(const Positions& positions) const;
  // The weighted sums of products of two sets of variables, with the weights scaled to mean 1.
  Matrix crossProduct(const Matrix& left, const Matrix& right) const;

  // The regressors, and the instruments, must be independent. Instruments include the exogenous
  // regressors. twoStage() gives nothing if they do not identify every coefficient.
  Fit ols(const Vector& outcome, const Matrix& regressors) const;
  std::optional<Fit> twoStage(const Vector& outcome, const Matrix& regressors,
                              const Matrix& instruments) const;

  // For each group of fits, the joint covariance of their stacked coefficients, with no
  // small-sample factor (the classical one divides by N). All groups share one pass over the rows.
  std::vector<Matrix> covariances(const std::vector<std::vector<Fit>>& groups,
                                  StandardErrors errors, Progress& progress) const;

  // Stata's factor for an equation with that many coefficients: N/(N-K), or G/(G-1) (N-1)/(N-K).
  double smallSampleFactor(Index coefficients, StandardErrors errors) const;
  // Of t and F statistics: N - K, or G - 1.
  double degreesOfFreedom(Index coefficients, StandardErrors errors) const;

 private:
  Matrix classicalCovariance(const std::vector<Fit>& fits) const;

  Design design_;
  Options options_;
  Numbers rootWeights_;
  Matrix factor_;
};

// b' V^-1 b; missing if V is singular, as it is with fewer clusters than restrictions.
double waldStatistic(const Vector& estimates, const Matrix& covariance);

}  // namespace kinscope
