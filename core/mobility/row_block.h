#pragma once

#include <algorithm>

#include "core/mobility/window.h"

namespace kinscope {

// A few consecutive rows of a window, small enough for the processor's first cache.
//
// Loops run over whole vectors of rows. Those past the block's end have no weight, and SortedSample
// has spare rows so that they can be read.
class RowBlock {
 public:
  static constexpr Index kMostRows = 384;
  struct alignas(64) Values : std::array<double, kMostRows> {};

  RowBlock(const SortedSample& sample, const Neighbourhood& place, RowRange rows);

  RowRange rows() const { return rows_; }
  const Values& weights() const { return weights_; }

  // Adds the sums of k u[i] u[j] v[a] v[b] to `sums`, where u[0] = 1. It has a row for each pair of
  // variables and a column for each pair i <= j.
  void addMoments(Matrix& sums) const;
  // For each row, its factor times a' combination, from the first `variables` of v.
  void combine(const double* combination, Index variables, const Values& factors,
               Values& out) const;
  // The sum over the rows of left times right. `left` must be weighted.
  double dot(const Values& left, const double* right) const;
  // Where each cluster's rows follow each other: the sum of the squares of the totals of those that
  // end in the block. `open` carries a total from one block to the next.
  double clusterSquares(const Values& values, double& open) const;

 private:
  Values weights_;
  std::array<Values, 2> distances_;
  const SortedSample& sample_;
  Index dimensions_;
  RowRange rows_;
  Index padded_;
};

template <typename Visit>
void forEachBlock(const SortedSample& sample, const Neighbourhood& place, RowRange rows,
                  const Visit& visit) {
  for (Index first = rows.first; first < rows.last; first += RowBlock::kMostRows) {
    visit(RowBlock(sample, place, {first, std::min(first + RowBlock::kMostRows, rows.last)}));
  }
}

}  // namespace kinscope
