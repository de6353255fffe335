#pragma once

#include <vector>

#include "core/mobility/window.h"

namespace kinscope {

// The weighted sums of products, in one window of one sample, of the instruments Q = (z2, z2 u),
// the regressors W = (x, x u) and the outcome. z2 holds every level of the first factor, or else
// the constant if there is an intercept; then the later factors without their first level; then the
// numeric instruments. Any intercept is the last of x.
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
  Index rows() const { return rows_; }
  double effectiveRows() const;
  // Whether z1 varies enough for a line, or a plane.
  bool spansSlopes() const;
  // For each regressor but the intercept; missing where the instruments explain it exactly.
  std::vector<double> firstStageF() const;

  // The scores k Q' (y * outcomeShare - W coefficients - Q fitted), turned into those of the
  // estimates by `influence`, which has a column for each. An empty vector counts as zero.
  WindowScores scores(double outcomeShare, const Vector& coefficients, const Vector& fitted,
                      const Matrix& influence) const;

 private:
  const Window* window_;
  bool intercept_;
  std::vector<std::vector<Link>> links_;
  std::vector<Index> regressors_;
  Matrix qq_, qa_, aa_;
  Index rows_ = 0;
  double squaredWeights_ = 0;
};

// The levels that have rows in either window, but fewer than two distinct values of z1 in one of
// them (with two `by` variables: no three points off a line).
std::vector<FactorLevel> sparseLevels(const Window& first, const Window& second);

}  // namespace kinscope
