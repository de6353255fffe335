#pragma once

#include <vector>

#include "core/mobility/window.h"
#include "core/stats/semidefinite.h"

namespace kinscope {

// For matrices as small as a window's, Eigen's general product spends its time on preparation.
Matrix times(const Matrix& left, const Matrix& right);

// The weighted sums of products, in one window of one sample, of the instruments Q = (z2, z2 u),
// the regressors W = (x, x u) and the outcome. z2 holds every level of the first factor, or else
// the constant if there is an intercept; then the later factors without their first level; then the
// numeric instruments. Any intercept is the last of x. With covariates, every variable is what a
// weighted regression on them within the window leaves.
class LocalMoments {
 public:
  // A column of Q that is not zero in a part of the window, and the local variable that it equals.
  struct Link {
    Index instrument;
    Index variable;
  };

  // Rows with a level in `leftOut` play no part. The window must outlive this.
  LocalMoments(const Window& window, bool intercept, const std::vector<FactorLevel>& leftOut = {});

  const Window& window() const { return *window_; }
  // None for a part that is left out.
  const std::vector<Link>& links(std::size_t part) const { return links_[part]; }
  // The local variables that make up W, and the one that is the outcome.
  const std::vector<Index>& regressors() const { return regressors_; }
  Index outcome() const { return window_->sample().variables() - 1; }

  const Matrix& qq() const { return qq_; }
  Matrix qw() const;
  Vector qy() const { return qa_.col(outcome()); }
  Index rows() const { return rows_ - covariateCount_; }
  // Whether z1 varies enough for a line, or a plane.
  bool spansSlopes() const;

  double effectiveRows() const;
  double effectiveClusters() const;
  // Fills in all but the sizes. F is the classical one, on the effective rows divided by the design
  // effect that clusters or a survey have on the first stage.
  void describeFirstStage(WindowSupport& support) const;
  // The scores whose cluster squares effectiveClusters() and describeFirstStage() ask for: the
  // weights, then each regressor's first stage.
  std::vector<WindowScores> supportScores() const;
  // The slope of the outcome on a regressor, between the parts of them that Q does not explain.
  double residualSlope(Index regressor) const;
  // The covariates' coefficients in the regression of a local variable on them and Q.
  Vector covariateEffects(Index variable) const;

  // The covariates as further columns of Q, before they were taken out of it.
  std::vector<Link> covariateLinks() const;
  // The M* with q* M* q*' = q M q', where q* is a row of that longer Q. `withCovariates` adds the
  // covariates' own leverage.
  Matrix beforeNetting(const Matrix& metric, bool withCovariates) const;

  // The scores k Q' (y * outcomeShare - W coefficients - Q fitted), turned into those of the
  // estimates by `influence`, which has a column for each. An empty vector counts as zero.
  WindowScores scores(double outcomeShare, const Vector& coefficients, const Vector& fitted,
                      const Matrix& influence) const;

 private:
  void takeOutCovariates();
  Index firstCovariate() const;
  WindowScores weightScores() const;
  // A local variable's products with (1, u), or zeros without an intercept.
  Matrix productsWithLine(Index variable) const;
  // Given the factors of Q's moments and of those of (1, u).
  WindowScores firstStageScores(Index regressor, const SemidefiniteFactor& instruments,
                                const SemidefiniteFactor& exogenous) const;
  // a' variables + Q instruments in the raw local variables, with a column for each part.
  Matrix spelled(const Vector& variables, const Vector& instruments) const;

  const Window* window_;
  bool intercept_;
  std::vector<std::vector<Link>> links_;
  std::vector<Index> regressors_;
  Matrix qq_, qa_, aa_;
  Matrix line_;  // the moments of (1, u), with the covariates left in
  // The covariates' inverse moments, and the coefficients of Q and of the local variables on them.
  Matrix covariateInverse_, qOnCovariates_, aOnCovariates_;
  Index covariateCount_ = 0;  // of those that vary in the window
  Index rows_ = 0;
  double squaredWeights_ = 0, squaredClusterWeights_ = 0;
};

// The levels that have rows in either window, but fewer than two distinct values of z1 in one of
// them (with two `by` variables: no three points off a line).
std::vector<FactorLevel> sparseLevels(const Window& first, const Window& second);

}  // namespace kinscope
