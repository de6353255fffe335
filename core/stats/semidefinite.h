#pragma once

#include <vector>

#include "core/stats/matrix.h"

namespace kinscope {

// The Cholesky factor L of a matrix of cross-products whose columns may depend on each other.
//
// Going from left to right, a column is set aside if the columns before it leave less than 1e-10 of
// its sum of squares unexplained. The results are those of the matrix without these columns, with
// zeros in their places. Leading zeros in a column cost nothing, so dummies should come first.
class SemidefiniteFactor {
 public:
  // Columns marked in `aside` are set aside whatever they hold.
  explicit SemidefiniteFactor(Matrix products, std::vector<bool> aside = {});

  const std::vector<bool>& aside() const { return aside_; }
  Index rank() const { return rank_; }

  Matrix whiten(Matrix right) const;        // L^-1 B
  Matrix solve(Matrix right) const;         // (L L')^-1 B
  Matrix weigh(const Matrix& right) const;  // L' B

 private:
  Matrix upper_;               // L'
  std::vector<Index> starts_;  // of each column's entries that are not zero
  std::vector<bool> aside_;
  Index rank_ = 0;
};

}  // namespace kinscope
