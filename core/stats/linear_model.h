#pragma once

#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/data/sampling.h"
#include "core/stats/design.h"
#include "core/stats/matrix.h"
#include "core/stats/resampler.h"

namespace kinscope {

class CompactDesign;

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

// Least squares and two-stage least squares among the columns of one Design. Copies share it.
//
// The constructor reduces the weighted design D to a square R with R'R = D'WD, by Householder
// reflections on a block of rows at a time. Accuracy is therefore that of QR, whatever the columns'
// scales, and a fit never touches the rows again; only a robust covariance does. Many dummies stay
// sparse throughout; see CompactDesign.
//
// Variables are given as combinations of the design's columns: a Vector of weights on them, or a
// Matrix with one such column per variable. A residual or a fitted value is one too.
class LinearModel {
 public:
  // `absorbed` parameters were swept out beforehand, and count in K.
  LinearModel(Design design, Sampling sampling, Progress& progress, double absorbed = 0);

  const Design& design() const { return *design_; }
  const Sampling& sampling() const { return sampling_; }
  // N, which is the sum of any counts.
  double rows() const { return people_; }

  Vector variable(Index position) const;
  Matrix variables(const Positions& positions) const;
  // Those that the columns before them do not explain; see independentColumns().
  Positions independent(const Positions& positions) const;
  // The weighted sums of products of two sets of variables, with the weights scaled to sum to N.
  Matrix crossProduct(const Matrix& left, const Matrix& right) const;

  // The regressors, and the instruments, must be independent. Instruments include the exogenous
  // regressors. twoStage() gives nothing if they do not identify every coefficient.
  Fit ols(const Vector& outcome, const Matrix& regressors) const;
  std::optional<Fit> twoStage(const Vector& outcome, const Matrix& regressors,
                              const Matrix& instruments) const;

  // For each group of fits, the joint covariance of their stacked coefficients, with no
  // small-sample factor. The classical one divides by N. Any other is the sandwich of the model's
  // sampling, for which all groups share one pass over the rows.
  std::vector<Matrix> covariances(const std::vector<std::vector<Fit>>& groups,
                                  StandardErrors errors, Progress& progress) const;
  // What each row adds to the error of one coefficient.
  Vector influence(const Fit& fit, Index coefficient) const;
  // For each coefficient of the fits in turn; see effectiveUnits().
  Vector unitsBehind(const std::vector<Fit>& fits, Progress& progress) const;

  // Those of the sampling, for an equation with that many coefficients.
  double smallSampleFactor(Index coefficients, StandardErrors errors) const;
  double degreesOfFreedom(Index coefficients, StandardErrors errors) const;

  // A row of values(model) for each draw, where `model` has the draw's sums of products. It can
  // fit, and do nothing that visits the rows. A draw that throws an Error is missing.
  Matrix drawValues(const Resampler& resampler, Index width,
                    const std::function<Vector(const LinearModel&)>& values,
                    Progress& progress) const;

 private:
  Matrix classicalCovariance(const std::vector<Fit>& fits) const;
  Matrix compactCovariance(const std::vector<Fit>& fits, Progress& progress) const;
  Scores scores(const std::vector<Fit>& fits, bool withResiduals) const;

  std::shared_ptr<const Design> design_;
  Sampling sampling_;
  double people_;
  double absorbed_;
  Numbers rootWeights_;
  std::shared_ptr<const CompactDesign> compact_;  // may be null
  Matrix factor_;
};

// b' V^-1 b; missing if V is singular, as it is with fewer clusters than restrictions.
double waldStatistic(const Vector& estimates, const Matrix& covariance);

}  // namespace kinscope
