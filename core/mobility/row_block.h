#pragma once

#include <algorithm>

#include "core/mobility/window.h"

namespace kinscope {

// A few consecutive rows of a window, small enough for the processor's first cache.
class RowBlock {
 public:
  static constexpr Index kMostRows = 256;
  using Values = std::array<double, kMostRows>;

  RowBlock(const SortedSample& sample, const Neighbourhood& place, RowRange rows);

  RowRange rows() const { return rows_; }
  const Values& weights() const { return weights_; }
  const Values& distances(Index dimension) const { return distances_[dimension]; }

  // Adds the sums of k u[i] u[j] v[a] v[b] to `sums`, where u[0] = 1. It has a row for each pair of
  // variables and a column for each pair i <= j.
  void addMoments(Matrix& sums) const;
  // a' combination for each row, from the first `variables` of v.
  void combine(const double* combination, Index variables, Values& out) const;

 private:
  const SortedSample& sample_;
  Index dimensions_;
  RowRange rows_;
  Values weights_;
  std::array<Values, 2> distances_;
};

template <typename Visit>
void forEachBlock(const SortedSample& sample, const Neighbourhood& place, RowRange rows,
                  const Visit& visit) {
  for (Index first = rows.first; first < rows.last; first += RowBlock::kMostRows) {
    visit(RowBlock(sample, place, {first, std::min(first + RowBlock::kMostRows, rows.last)}));
  }
}

double dotProduct(const double* left, const double* right, Index size);

}  // namespace kinscope
