#include "core/stats/row_passes.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"

namespace kinscope {
namespace {

// Small enough for the cache, and long enough that the triangle on top of it costs little.
std::size_t blockRows(const Design& design) {
  return std::max<std::size_t>(256, 2 * design.columns());
}

// Wide designs get fewer chunks, since each chunk holds a square matrix.
Chunks chunksFor(std::size_t size, const Design& design) {
  return Chunks(size, 8192, design.columns() > 200 ? 8 : 64);
}

// Calls use(rows) on consecutive blocks of the rows first ... last - 1.
template <typename Use>
void forBlocks(std::size_t first, std::size_t last, std::size_t size, Use use) {
  std::vector<Row> rows;
  for (std::size_t start = first; start < last; start += size) {
    rows.resize(std::min(size, last - start));
    std::iota(rows.begin(), rows.end(), static_cast<Row>(start));
    use(std::span<const Row>(rows));
  }
}

Matrix absorbBlock(const Matrix& factor, const Matrix& block) {
  Matrix both(factor.rows() + block.rows(), block.cols());
  both.topRows(factor.rows()) = factor;
  both.bottomRows(block.rows()) = block;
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

Matrix reduceRows(const Design& design, const Numbers& rootWeights, Progress& progress) {
  const auto width = static_cast<Index>(design.columns());
  const Chunks chunks = chunksFor(design.rows(), design);
  std::vector<Matrix> factors(chunks.count(), Matrix(0, width));
  progress.begin("Fitting", design.rows());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    Matrix block;
    forBlocks(chunks.begin(chunk), chunks.end(chunk), blockRows(design), [&](auto rows) {
      gatherWeighted(design, rootWeights, rows, block);
      factors[chunk] = absorbBlock(factors[chunk], block);
      progress.advance(rows.size());
    });
  });
  return std::accumulate(factors.begin() + 1, factors.end(), factors.front(), absorbBlock);
}

}  // namespace kinscope
