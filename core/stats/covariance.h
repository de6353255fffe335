#pragma once

#include <vector>

#include "core/data/sampling.h"
#include "core/stats/score_entries.h"

// From scores to a covariance, under any design. With t a unit's total of scores:
//
//   rows or clusters   sum t t'; a row that counts n times adds t t' / n
//   strata             sum over strata of G/(G-1) sum (t - mean t)(t - mean t)', where G includes
//                      the clusters that the sample lacks; a lone cluster adds t t'
//   two-way clusters   first + second - their intersections, each times its own G/(G-1)
//   replicates         scale x sum d d', where d is how far a replicate's weights move the total
//
// Any further factor is the estimator's: see Sampling::smallSampleFactor().
namespace kinscope {

// The blocks on the diagonal, of the given sizes, in one pass over the rows.
std::vector<Matrix> covariancesOf(const Scores& scores, const std::vector<Index>& sizes,
                                  const Sampling& sampling, Progress& progress);
Matrix covarianceOf(const Scores& scores, const Sampling& sampling, Progress& progress);
Matrix covarianceOf(const ScoreEntries& scores, const Sampling& sampling, Progress& progress);

// The same for many columns of scores that are each zero in most rows, as those of subgroups are.
// A row may be listed more than once.
struct SparseScores {
  std::vector<Row> rows;
  std::vector<double> values;
};
Matrix covarianceOf(const std::vector<SparseScores>& columns, const Sampling& sampling);

}  // namespace kinscope
