#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "core/base/large_array.h"

// Eigen's decompositions take many seconds each to compile, so they are instantiated once, behind
// these functions. Other files include this header and no other part of Eigen.
namespace kinscope {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Index = Eigen::Index;

// A Matrix or Vector with a row for each of a sample's, as largeReserve(). Its entries are not set.
template <typename Dense>
Dense largeDense(Index rows, Index columns = 1) {
  Dense dense(rows, columns);
  adviseHugePages(dense.data(), dense.size() * sizeof(double));
  return dense;
}

// The square upper-triangular R with R'R = A'A, by Householder reflections.
Matrix triangularFactor(Matrix a);

// The B that minimises |A B - Y|. A must have independent columns.
Matrix leastSquares(const Matrix& a, const Matrix& y);

// (A'A)^-1, without forming A'A. A must have independent columns.
Matrix inverseCrossProduct(const Matrix& a);

// The rank rule. Going from left to right, a column is kept if the part of it that the kept columns
// do not explain is longer than `tolerance` times the column. Scale therefore plays no part.
std::vector<Index> independentColumns(const Matrix& a, double tolerance = 1e-9);

// A B for which the columns of A B are an orthonormal basis of A's. See the rank rule for the rest.
Matrix orthonormalising(const Matrix& a, double tolerance = 1e-9);

// A^-1 B for a symmetric A, or nothing unless A, scaled to a unit diagonal, is positive definite
// with every squared Cholesky pivot above `tolerance`.
std::optional<Matrix> solvePositiveDefinite(const Matrix& a, const Matrix& b,
                                            double tolerance = 1e-12);

// So many columns at a time, each row's side by side, padded with zeros. Sums over such a panel's
// rows stay in registers.
std::vector<Matrix> panelsOf(const Eigen::Ref<const Matrix>& a, Index width);

struct SymmetricEigen {
  Vector values;   // ascending
  Matrix vectors;  // one per column
};
SymmetricEigen symmetricEigen(const Matrix& a);

}  // namespace kinscope
