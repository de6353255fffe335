#include "core/stats/matrix.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>

namespace kinscope {
namespace {

// Reflects rows `row`... of columns `column`... so that `column` is zero below `row`.
void reflect(Matrix& a, Index row, Index column) {
  auto pivot = a.col(column).tail(a.rows() - row);
  const double length = pivot.norm();
  if (length == 0) return;
  const double diagonal = pivot[0] > 0 ? -length : length;
  pivot[0] -= diagonal;
  const double scale = -1 / (diagonal * pivot[0]);
  for (Index j = column + 1; j < a.cols(); ++j) {
    auto other = a.col(j).tail(pivot.size());
    other -= (scale * pivot.dot(other)) * pivot;
  }
  pivot.setZero();
  pivot[0] = diagonal;
}

}  // namespace

Matrix triangularFactor(Matrix a) {
  const Index steps = std::min(a.rows(), a.cols());
  for (Index j = 0; j < steps; ++j) reflect(a, j, j);
  Matrix r = Matrix::Zero(a.cols(), a.cols());
  r.topRows(steps) = a.topRows(steps);
  return r;
}

Matrix leastSquares(const Matrix& a, const Matrix& y) {
  const Index k = a.cols();
  Matrix both(a.rows(), k + y.cols());
  both.leftCols(k) = a;
  both.rightCols(y.cols()) = y;
  for (Index j = 0; j < k; ++j) reflect(both, j, j);
  Matrix solution = both.topRightCorner(k, y.cols());
  both.topLeftCorner(k, k).triangularView<Eigen::Upper>().solveInPlace(solution);
  return solution;
}

Matrix inverseCrossProduct(const Matrix& a) {
  Matrix inverse = Matrix::Identity(a.cols(), a.cols());
  triangularFactor(a).triangularView<Eigen::Upper>().solveInPlace(inverse);
  return inverse * inverse.transpose();
}

std::vector<Index> independentColumns(const Matrix& a, double tolerance) {
  Matrix rest = a;
  std::vector<Index> kept;
  for (Index j = 0; j < a.cols(); ++j) {
    const auto rank = static_cast<Index>(kept.size());
    if (rest.col(j).tail(a.rows() - rank).norm() <= tolerance * a.col(j).norm()) continue;
    reflect(rest, rank, j);
    kept.push_back(j);
  }
  return kept;
}

Matrix orthonormalising(const Matrix& a, double tolerance) {
  const std::vector<Index> kept = independentColumns(a, tolerance);
  Matrix basis = Matrix::Zero(a.cols(), std::ssize(kept));
  for (Index j = 0; j < basis.cols(); ++j) basis(kept[j], j) = 1;
  const Matrix identity = Matrix::Identity(basis.cols(), basis.cols());
  return basis * leastSquares(triangularFactor(a * basis), identity);
}

std::optional<Matrix> solvePositiveDefinite(const Matrix& a, const Matrix& b, double tolerance) {
  if (!a.allFinite() || (a.diagonal().array() <= 0).any()) return std::nullopt;
  const Vector scale = a.diagonal().cwiseSqrt().cwiseInverse();
  const Eigen::LLT<Matrix> cholesky(Matrix(scale.asDiagonal() * a * scale.asDiagonal()));
  if (cholesky.info() != Eigen::Success ||
      (cholesky.matrixLLT().diagonal().array().square() <= tolerance).any()) {
    return std::nullopt;
  }
  Matrix solution = scale.asDiagonal() * b;
  cholesky.solveInPlace(solution);
  return Matrix(scale.asDiagonal() * solution);
}

std::vector<Matrix> panelsOf(const Eigen::Ref<const Matrix>& a, Index width) {
  std::vector<Matrix> panels;
  for (Index first = 0; first < a.cols(); first += width) {
    const Index count = std::min(width, a.cols() - first);
    panels.emplace_back(Matrix::Zero(width, a.rows())).topRows(count) =
        a.middleCols(first, count).transpose();
  }
  return panels;
}

SymmetricEigen symmetricEigen(const Matrix& a) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(a);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace kinscope
