#include "core/stats/effects/sparse_factor.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>
#include <memory>
#include <optional>

#include "core/stats/matrix.h"

namespace kinscope::effects {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;
using AsOrdered = Eigen::NaturalOrdering<int>;

// Redundant levels make the matrix singular. A level's ridge is far below a chain's eigenvalues,
// and above the rounding of its entries, which grows with its rows.
Sparse ridgeOf(const EffectSystem& system) {
  constexpr double kLeast = 1e-11, kPerRow = 1e-13;
  Vector ridge = Vector::Constant(static_cast<Index>(system.levels()), kLeast);
  for (const Code level : system.sorted().levels) ridge[level] += kPerRow;
  return Sparse(ridge.asDiagonal());
}

// D'WMD, scaled by the levels' weights so that its diagonal is at most 1.
std::optional<Sparse> scaledMatrix(const EffectSystem& system, const Vector& scales) {
  const EffectSystem::SortedRows& rows = system.sorted();
  const Index count = rows.ends.back();
  Sparse ofRows(scales.size(), count), membership(count, std::ssize(rows.ends));
  ofRows.reserve(std::ssize(rows.levels));
  membership.reserve(count);
  for (Index group = 0, row = 0; group < membership.cols(); ++group) {
    membership.startVec(group);
    for (; row < rows.ends[group]; ++row) {
      membership.insertBack(row, group) = std::sqrt(rows.weight(row) * rows.inverseWeights[group]);
      ofRows.startVec(row);
      for (const Code level : rows.levelsOf(row)) {
        ofRows.insertBack(level, row) = std::sqrt(rows.weight(row)) * scales[level];
      }
    }
  }
  ofRows.finalize();
  membership.finalize();
  const Sparse ofGroups = ofRows * membership;
  double products = 0;
  for (Index group = 0; group < ofGroups.cols(); ++group) {
    products += std::pow(ofGroups.col(group).nonZeros(), 2);
  }
  if (products > std::min(1e7 + 50.0 * static_cast<double>(count), 1e9)) return std::nullopt;
  return Sparse(ofRows * Sparse(ofRows.transpose())) -
         Sparse(ofGroups * Sparse(ofGroups.transpose())) + ridgeOf(system);
}

// Whether the Cholesky factor takes at most so many operations, by its elimination tree.
bool factorsWithin(const Sparse& matrix, double operations) {
  std::vector<Index> parent(matrix.cols(), -1), seenIn(matrix.cols(), -1);
  std::vector<double> entries(matrix.cols());
  for (Index k = 0; k < matrix.cols() && operations >= 0; ++k) {
    seenIn[k] = k;
    for (Sparse::InnerIterator entry(matrix, k); entry; ++entry) {
      for (Index i = entry.row(); i < k && seenIn[i] != k; i = parent[i]) {
        if (parent[i] < 0) parent[i] = k;
        seenIn[i] = k;
        operations -= ++entries[i];
      }
    }
  }
  return operations >= 0;
}

template <typename Factor>
Preconditioner solverBy(const Sparse& ordered, const Permutation& order, const Vector& scales) {
  const auto factor = std::make_shared<Factor>();
  factor->compute(ordered);
  if (factor->info() != Eigen::Success) return {};
  return [factor, order, scales](const LevelValues& right) {
    LevelValues solution(right.size());
    Vector column(scales.size());
    for (std::size_t j = 0; j < Lanes().size(); ++j) {
      for (Index l = 0; l < scales.size(); ++l)
        column[order.indices()[l]] = scales[l] * right[l][j];
      if (column.isZero(0)) continue;
      const Vector solved = factor->solve(column);
      for (Index l = 0; l < scales.size(); ++l)
        solution[l][j] = scales[l] * solved[order.indices()[l]];
    }
    return solution;
  };
}

}  // namespace

Preconditioner sparseFactorOf(const EffectSystem& system) {
  const std::vector<double>& weights = system.levelWeights();
  const Vector scales = Vector::Map(weights.data(), std::ssize(weights)).cwiseSqrt().cwiseInverse();
  const std::optional<Sparse> matrix = scaledMatrix(system, scales);
  if (!matrix) return {};
  Permutation inverse;
  Eigen::AMDOrdering<int>()(*matrix, inverse);
  const Permutation order = inverse.inverse();
  Sparse twisted;
  twisted = matrix->selfadjointView<Eigen::Lower>().twistedBy(order);
  const Sparse ordered = twisted.transpose();  // which sorts each column
  // About the cost of 200 steps of conjugate gradients.
  if (factorsWithin(ordered, 1e8 + 2000.0 * system.sorted().ends.back())) {
    return solverBy<Eigen::SimplicialLLT<Sparse, Eigen::Lower, AsOrdered>>(ordered, order, scales);
  }
  return solverBy<Eigen::IncompleteCholesky<double, Eigen::Lower, AsOrdered>>(ordered, order,
                                                                              scales);
}

}  // namespace kinscope::effects
