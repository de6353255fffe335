#pragma once

#include "core/mobility/window.h"

namespace kinscope {

// Clustered errors with no visit to the rows, where the `by` variable has few values, as years of
// schooling do. A cell is one value in one stratum. A cluster's score is linear in its totals of
// the scored pairs in each cell, so a variance is a quadratic form in their covariance.
class ClusterCells {
 public:
  // Whether it has clusters, one `by` variable, and far fewer cells than rows.
  static bool suits(const SortedSample& sample);

  ClusterCells(const SortedSample& sample, Progress& progress);

  // For each coefficient: under the sample's design, and as the clusters' plain sum of squares.
  Vector variances(const Window& window, const WindowScores& scores) const;
  Vector squares(const Window& window, const WindowScores& scores) const;

 private:
  Vector formsIn(const Matrix& covariance, const Window& window, const WindowScores& scores) const;

  Index pairs_;
  std::vector<Index> starts_;  // the first row of each cell
  Matrix plain_, designed_;    // the second is empty unless the sample is a survey
};

}  // namespace kinscope
