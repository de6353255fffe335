#pragma once

#include <initializer_list>
#include <vector>

#include "core/stats/dual.h"

namespace kinscope {

// A matrix of a few rows and columns, with derivatives.
class DualMatrix {
 public:
  DualMatrix() = default;
  // Of zeros.
  DualMatrix(int rows, int columns)
      : rows_(rows), columns_(columns), cells_(static_cast<std::size_t>(rows) * columns) {}
  static DualMatrix of(std::initializer_list<std::initializer_list<Dual>> rows);

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  Dual& operator()(int row, int column) { return cells_[row * columns_ + column]; }
  const Dual& operator()(int row, int column) const { return cells_[row * columns_ + column]; }

  DualMatrix block(int row, int column, int rows, int columns) const;
  void setBlock(int row, int column, const DualMatrix& block);
  DualMatrix transposed() const;

 private:
  int rows_ = 0, columns_ = 0;
  std::vector<Dual> cells_;
};

DualMatrix operator+(DualMatrix a, const DualMatrix& b);
DualMatrix operator*(const DualMatrix& a, const DualMatrix& b);
// a b'.
DualMatrix timesTransposed(const DualMatrix& a, const DualMatrix& b);

// A generalised inverse of a covariance matrix with entries of order 1, by sweeping. A variable
// that those before it determine gets a row and a column of zeros.
DualMatrix inverseCovariance(DualMatrix covariance);

// Of a symmetric matrix, in ascending order. The slopes are exact where the values are distinct.
std::vector<Dual> eigenvalues(const DualMatrix& symmetric);

}  // namespace kinscope
