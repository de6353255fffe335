#include "core/stats/dual_matrix.h"

#include "core/stats/matrix.h"
#include "core/stats/vectorized.h"

namespace kinscope {

DualMatrix DualMatrix::of(std::initializer_list<std::initializer_list<Dual>> rows) {
  DualMatrix matrix;
  matrix.rows_ = static_cast<int>(rows.size());
  matrix.columns_ = static_cast<int>(rows.begin()->size());
  for (const auto& row : rows) matrix.cells_.insert(matrix.cells_.end(), row);
  return matrix;
}

DualMatrix DualMatrix::block(int row, int column, int rows, int columns) const {
  DualMatrix part(rows, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) part(i, j) = (*this)(row + i, column + j);
  }
  return part;
}

void DualMatrix::setBlock(int row, int column, const DualMatrix& block) {
  for (int i = 0; i < block.rows(); ++i) {
    for (int j = 0; j < block.columns(); ++j) (*this)(row + i, column + j) = block(i, j);
  }
}

DualMatrix DualMatrix::transposed() const {
  DualMatrix flipped(columns_, rows_);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns_; ++j) flipped(j, i) = (*this)(i, j);
  }
  return flipped;
}

DualMatrix operator+(DualMatrix a, const DualMatrix& b) {
  for (int i = 0; i < a.rows(); ++i) {
    for (int j = 0; j < a.columns(); ++j) a(i, j) += b(i, j);
  }
  return a;
}

KINSCOPE_VECTORIZED DualMatrix operator*(const DualMatrix& a, const DualMatrix& b) {
  DualMatrix product(a.rows(), b.columns());
  for (int i = 0; i < a.rows(); ++i) {
    for (int j = 0; j < b.columns(); ++j) {
      Dual sum;
      for (int k = 0; k < a.columns(); ++k) sum.addProduct(a(i, k), b(k, j));
      product(i, j) = sum;
    }
  }
  return product;
}

KINSCOPE_VECTORIZED DualMatrix timesTransposed(const DualMatrix& a, const DualMatrix& b) {
  DualMatrix product(a.rows(), b.rows());
  for (int i = 0; i < a.rows(); ++i) {
    for (int j = 0; j < b.rows(); ++j) {
      Dual sum;
      for (int k = 0; k < a.columns(); ++k) sum.addProduct(a(i, k), b(j, k));
      product(i, j) = sum;
    }
  }
  return product;
}

DualMatrix inverseCovariance(DualMatrix covariance) {
  DualMatrix& a = covariance;
  const int size = a.rows();
  for (int k = 0; k < size; ++k) {
    const Dual reciprocal = std::abs(a(k, k).value) > 1e-12 ? 1 / a(k, k) : Dual();
    a(k, k) = 1;
    for (int j = 0; j < size; ++j) a(k, j) = a(k, j) * reciprocal;
    for (int i = 0; i < size; ++i) {
      if (i == k) continue;
      const Dual factor = -1.0 * a(i, k);
      a(i, k) = 0;
      for (int j = 0; j < size; ++j) a(i, j).addProduct(factor, a(k, j));
    }
  }
  return covariance;
}

std::vector<Dual> eigenvalues(const DualMatrix& symmetric) {
  const int size = symmetric.rows();
  Matrix values(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) values(i, j) = symmetric(i, j).value;
  }
  const Matrix vectors = symmetricEigen(values).vectors;
  std::vector<Dual> result(size);
  for (int k = 0; k < size; ++k) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        result[k].addScaled(vectors(i, k) * vectors(j, k), symmetric(i, j));
      }
    }
  }
  return result;
}

}  // namespace kinscope
