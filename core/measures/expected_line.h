#pragma once

#include "core/measures/ranked_pairs.h"

namespace kinscope {

// The elasticity of the children's expected income: the slope b that solves
// sum w (1, x) (y - exp(a + b x)) = 0, where x is the parent's logarithm and y the child's amount.
// It keeps the children with no income.
class ExpectedLine {
 public:
  // `pairs` must outlive it.
  ExpectedLine(const RankedPairs& pairs, std::size_t group);

  // Those whose parent has a logarithm. None if the problem takes no logarithms.
  std::span<const Row> rows() const { return rows_; }
  // Missing if the equations have no solution.
  double slope() const { return slope_; }
  RowInfluence influence() const;

 private:
  // Of the parents, with their weights times exp(b x).
  struct Tilted {
    double weight = 0, mean = 0, variance = 0;
  };
  Tilted tilted(double slope) const;
  double parentAt(Row row) const { return pairs_.parent().values[row] - center_; }

  const RankedPairs& pairs_;
  std::vector<Row> rows_;
  double total_ = 0;   // of the children's amounts
  double center_ = 0;  // the parents' mean, weighted by those amounts
  double slope_ = kMissing;
};

}  // namespace kinscope
