#include "core/stats/row_passes.h"

#include <numeric>

namespace kinscope {
namespace {

// The rows wait until there are enough that the triangle on top of them costs little.
Matrix absorbBlock(const Matrix& before, const Eigen::Ref<const Matrix>& block) {
  Matrix both(before.rows() + block.rows(), block.cols());
  both.topRows(before.rows()) = before;
  both.bottomRows(block.rows()) = block;
  if (both.rows() < 3 * both.cols()) return both;
  return triangularFactor(std::move(both));
}

}  // namespace

void gatherWeighted(const Design& design, const Numbers& rootWeights, std::span<const Row> rows,
                    Matrix& block) {
  block.resize(std::ssize(rows), static_cast<Index>(design.columns()));
  design.gather(rows, block.data());
  if (rootWeights.empty()) return;
  Vector roots(block.rows());
  for (Index i = 0; i < roots.size(); ++i) roots[i] = rootWeights[rows[i]];
  for (Index j = 0; j < block.cols(); ++j) block.col(j).array() *= roots.array();
}

Matrix reduceRows(const Scores& columns, std::size_t rows, Progress& progress) {
  // Wide designs get fewer chunks, since each chunk holds a square matrix.
  const UnitTotals walk(rows, std::nullopt, columns.width > 200 ? 8 : 64);
  std::vector<Matrix> factors(walk.chunks(), Matrix(0, columns.width));
  const auto absorb = [&](std::size_t chunk, std::size_t, const Eigen::Ref<const Matrix>& block) {
    factors[chunk] = absorbBlock(factors[chunk], block);
  };
  progress.begin("Fitting", rows);
  walk.visit(columns, absorb, progress);
  return triangularFactor(
      std::accumulate(factors.begin() + 1, factors.end(), factors.front(), absorbBlock));
}

Matrix reduceRows(const Design& design, const Numbers& rootWeights, Progress& progress) {
  const auto gather = [&](std::span<const Row> rows, Matrix& block) {
    gatherWeighted(design, rootWeights, rows, block);
  };
  return reduceRows({static_cast<Index>(design.columns()), gather}, design.rows(), progress);
}

}  // namespace kinscope
