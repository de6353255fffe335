#pragma once

#include <span>

#include "core/stats/dual.h"
#include "core/stats/matrix.h"

// Linear algebra on the slopes of a fit by its variables.
namespace kinscope::kinship {

// One row for each value, and a column for each of the first `variables` slots.
Matrix slopesOf(std::span<const Dual> values, std::size_t variables);

// Factors that cut each column to a length of at most 1. A variance near zero has a huge slope,
// beside which all other directions would seem flat.
Vector columnScales(const Matrix& slopes);

// The eigenvalues and vectors of A'A, and how many of the last belong to a singular value above a
// millionth of the largest.
struct Directions {
  explicit Directions(const Matrix& a);

  SymmetricEigen eigen;
  Index rank = 0;

  Matrix flat() const { return eigen.vectors.leftCols(eigen.values.size() - rank); }
};

// An orthonormal basis of the directions that change none of the rows' functions.
Matrix directionsKeeping(Matrix normals);

// An orthonormal basis of the column space, the strongest direction last.
Matrix spanOf(const Matrix& a);

}  // namespace kinscope::kinship
