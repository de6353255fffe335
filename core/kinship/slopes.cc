#include "core/kinship/slopes.h"

namespace kinscope::kinship {

Matrix slopesOf(std::span<const Dual> values, std::size_t variables) {
  Matrix slopes(values.size(), variables);
  for (Index j = 0; j < slopes.cols(); ++j) {
    for (Index i = 0; i < slopes.rows(); ++i) slopes(i, j) = values[i].slope[j];
  }
  return slopes;
}

Vector columnScales(const Matrix& slopes) {
  return slopes.colwise().norm().cwiseMax(1).cwiseInverse();
}

Directions::Directions(const Matrix& a) {
  if (a.cols() == 0) return;
  eigen = symmetricEigen(a.transpose() * a);
  rank = (eigen.values.array() > std::max(1e-12 * eigen.values.maxCoeff(), 1e-20)).count();
}

Matrix directionsKeeping(Matrix normals) {
  if (normals.size() == 0) return Matrix::Identity(normals.cols(), normals.cols());
  for (Index i = 0; i < normals.rows(); ++i) {
    const double length = normals.row(i).norm();
    normals.row(i) *= length > 1e-12 ? 1 / length : 0;
  }
  return Directions(normals).flat();
}

Matrix spanOf(const Matrix& a) {
  const Directions directions(a);
  if (directions.rank == 0) return Matrix(a.rows(), 0);
  Matrix basis = a * Matrix(directions.eigen.vectors.rightCols(directions.rank));
  basis.colwise().normalize();
  return basis;
}

}  // namespace kinscope::kinship
