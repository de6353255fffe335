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

void gatherWeighted(const Design& design, const Numbers& rootWeights, std::span<const Row> rows,
                    Matrix& block) {
  block.resize(std::ssize(rows), static_cast<Index>(design.columns()));
  design.gather(rows, block.data());
  if (rootWeights.empty()) return;
  Vector roots(block.rows());
  for (Index i = 0; i < roots.size(); ++i) roots[i] = rootWeights[rows[i]];
  for (Index j = 0; j < block.cols(); ++j) block.col(j).array() *= roots.array();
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

// The sums of score products of one chunk of rows.
class ScoreSums {
 public:
  ScoreSums(const StackedFits& fits, const std::vector<Index>& groupSizes)
      : fits_(fits), open_(Matrix::Zero(1, fits.influence.cols())) {
    for (const Index size : groupSizes) sums_.emplace_back(Matrix::Zero(size, size));
  }

  void addRows(const Matrix& block) {
    score(block);
    addProducts(scores_.rows());
  }

  // `ends` says for each row whether it is the last of its cluster. A cluster may span blocks.
  void addClusteredRows(const Matrix& block, const std::vector<char>& ends) {
    score(block);
    Index closed = 0;
    for (Index j = 0; j < scores_.cols(); ++j) {
      double* column = scores_.col(j).data();
      double sum = open_(0, j);
      closed = 0;
      for (Index i = 0; i < scores_.rows(); ++i) {
        sum += column[i];
        column[closed] = sum;
        closed += ends[i];
        sum = ends[i] != 0 ? 0 : sum;
      }
      open_(0, j) = sum;
    }
    addProducts(closed);
  }

  std::vector<Matrix> take() { return std::move(sums_); }

 private:
  void score(const Matrix& block) {
    residuals_.noalias() = block * fits_.residuals;
    scores_.noalias() = block * fits_.influence;
    for (Index j = 0; j < scores_.cols(); ++j) {
      scores_.col(j).array() *= residuals_.col(fits_.fitOf[j]).array();
    }
  }

  void addProducts(Index rows) {
    Index first = 0;
    for (Matrix& sum : sums_) {
      const auto part = scores_.block(0, first, rows, sum.cols());
      sum.noalias() += part.transpose() * part;
      first += sum.cols();
    }
  }

  const StackedFits& fits_;
  std::vector<Matrix> sums_;
  Matrix residuals_, scores_, open_;
};

}  // namespace

StackedFits::StackedFits(const std::vector<Fit>& fits) {
  for (Index f = 0; f < std::ssize(fits); ++f)
    fitOf.insert(fitOf.end(), fits[f].influence.cols(), f);
  const Index width = fits.empty() ? 0 : fits.front().residual.size();
  residuals.resize(width, std::ssize(fits));
  influence.resize(width, std::ssize(fitOf));
  Index first = 0;
  for (Index f = 0; f < std::ssize(fits); ++f) {
    residuals.col(f) = fits[f].residual;
    influence.middleCols(first, fits[f].influence.cols()) = fits[f].influence;
    first += fits[f].influence.cols();
  }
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

std::vector<Matrix> sumScoreProducts(const Design& design, const Numbers& rootWeights,
                                     const Groups* clusters,
                                     const std::vector<std::vector<Fit>>& groups,
                                     Progress& progress) {
  std::vector<Fit> all;
  std::vector<Index> sizes;
  for (const auto& group : groups) {
    all.insert(all.end(), group.begin(), group.end());
    sizes.push_back(StackedFits(group).influence.cols());
  }
  const StackedFits fits(all);
  const GroupedRows members(clusters != nullptr ? *clusters : Groups());
  const Chunks chunks = chunksFor(clusters != nullptr ? clusters->count : design.rows(), design);
  const std::size_t size = blockRows(design);
  std::vector<std::vector<Matrix>> parts(chunks.count());
  progress.begin("Standard errors", design.rows());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    ScoreSums sums(fits, sizes);
    Matrix block;
    if (clusters == nullptr) {
      forBlocks(chunks.begin(chunk), chunks.end(chunk), size, [&](auto rows) {
        gatherWeighted(design, rootWeights, rows, block);
        sums.addRows(block);
        progress.advance(rows.size());
      });
    } else {
      const std::span<const Row> rows = members.between(chunks.begin(chunk), chunks.end(chunk));
      std::vector<char> ends;
      std::size_t cluster = chunks.begin(chunk);
      for (std::size_t start = 0; start < rows.size(); start += size) {
        ends.assign(std::min(size, rows.size() - start), 0);
        for (; cluster < chunks.end(chunk); ++cluster) {
          const std::size_t reached = members.between(chunks.begin(chunk), cluster + 1).size();
          if (reached > start + ends.size()) break;
          if (reached > start) ends[reached - start - 1] = 1;
        }
        gatherWeighted(design, rootWeights, rows.subspan(start, ends.size()), block);
        sums.addClusteredRows(block, ends);
        progress.advance(ends.size());
      }
    }
    parts[chunk] = sums.take();
  });
  for (std::size_t chunk = 1; chunk < parts.size(); ++chunk) {
    for (std::size_t g = 0; g < groups.size(); ++g) parts[0][g] += parts[chunk][g];
  }
  return std::move(parts[0]);
}

}  // namespace kinscope
