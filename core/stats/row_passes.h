#pragma once

#include "core/stats/linear_model.h"

// The two passes over the rows that LinearModel makes. Both use all cores, hold only a block of
// rows at a time, and add up in a fixed order.
namespace kinscope {

// Several fits side by side.
struct StackedFits {
  explicit StackedFits(const std::vector<Fit>& fits);

  Matrix residuals;          // one column per fit
  Matrix influence;          // one column per coefficient
  std::vector<Index> fitOf;  // for each coefficient
};

// The triangular R with R'R = D'WD.
Matrix reduceRows(const Design& design, const Numbers& rootWeights, Progress& progress);

// For each group of fits, the sum over clusters of s's, where s adds up the scores
// w (d * residual) (d * influence) of the cluster's rows. With no clusters each row is one.
std::vector<Matrix> sumScoreProducts(const Design& design, const Numbers& rootWeights,
                                     const Groups* clusters,
                                     const std::vector<std::vector<Fit>>& groups,
                                     Progress& progress);

}  // namespace kinscope
