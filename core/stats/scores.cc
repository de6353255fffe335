#include "core/stats/scores.h"

#include <algorithm>
#include <numeric>

namespace kinscope {
namespace {

constexpr std::size_t kScoredRows = 512;

// Replaces the first rows of `block` by the totals of the clusters that end in it, and returns
// their number. `open` carries a cluster's total from one block to the next.
Index closeClusters(Matrix& block, const std::vector<char>& ends, Vector& open) {
  Index closed = 0;
  for (Index j = 0; j < block.cols(); ++j) {
    double* column = block.col(j).data();
    double sum = open[j];
    closed = 0;
    for (Index i = 0; i < block.rows(); ++i) {
      sum += column[i];
      column[closed] = sum;
      closed += ends[i];
      sum = ends[i] != 0 ? 0 : sum;
    }
    open[j] = sum;
  }
  return closed;
}

}  // namespace

Scores scoresOf(const Matrix& all) {
  return {all.cols(), [&all](std::span<const Row> rows, Matrix& block) {
            for (Index j = 0; j < block.cols(); ++j) {
              for (Index i = 0; i < block.rows(); ++i) block(i, j) = all(rows[i], j);
            }
          }};
}

UnitTotals::UnitTotals(std::size_t rows, const std::optional<Groups>& clusters,
                       std::size_t mostChunks)
    : clustered_(clusters.has_value()),
      members_(clusters.value_or(Groups())),
      chunks_(clusters ? clusters->count : rows, 1,
              std::clamp<std::size_t>(rows / 8192, 1, mostChunks)) {}

void UnitTotals::visit(const Scores& scores, const Use& use, Progress& progress) const {
  if (scores.width == 0) return;
  parallelFor(chunks(), [&](std::size_t chunk) {
    clustered_ ? visitClusters(chunk, scores, use, progress)
               : visitRows(chunk, scores, use, progress);
  });
}

void UnitTotals::visitRows(std::size_t chunk, const Scores& scores, const Use& use,
                           Progress& progress) const {
  std::vector<Row> rows;
  Matrix block;
  for (std::size_t start = chunks_.begin(chunk); start < chunks_.end(chunk); start += kScoredRows) {
    rows.resize(std::min(kScoredRows, chunks_.end(chunk) - start));
    std::iota(rows.begin(), rows.end(), static_cast<Row>(start));
    block.resize(std::ssize(rows), scores.width);
    scores.fill(rows, block);
    use(chunk, start, block);
    progress.advance(rows.size());
  }
}

void UnitTotals::visitClusters(std::size_t chunk, const Scores& scores, const Use& use,
                               Progress& progress) const {
  const std::size_t first = chunks_.begin(chunk), last = chunks_.end(chunk);
  const std::span<const Row> rows = members_.between(first, last);
  Vector open = Vector::Zero(scores.width);
  Matrix block;
  std::vector<char> ends;
  std::size_t cluster = first;
  for (std::size_t start = 0; start < rows.size(); start += kScoredRows) {
    const std::size_t firstClosed = cluster;
    ends.assign(std::min(kScoredRows, rows.size() - start), 0);
    for (; cluster < last; ++cluster) {
      const std::size_t reached = members_.between(first, cluster + 1).size();
      if (reached > start + ends.size()) break;
      if (reached > start) ends[reached - start - 1] = 1;
    }
    block.resize(std::ssize(ends), scores.width);
    scores.fill(rows.subspan(start, ends.size()), block);
    const Index closed = closeClusters(block, ends, open);
    if (closed > 0) use(chunk, firstClosed, block.topRows(closed));
    progress.advance(ends.size());
  }
}

}  // namespace kinscope
