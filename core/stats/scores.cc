#include "core/stats/scores.h"

#include <algorithm>
#include <numeric>

namespace kinscope {
namespace {

constexpr std::size_t kScoredRows = 512;

// Replaces the first rows of `block` by the totals of the clusters that end in it, and returns
// their number. `open` carries a cluster's total from one block to the next.
Index closeClusters(Matrix& block, std::span<const char> ends, Vector& open) {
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
  std::vector<Vector> open(chunks(), Vector::Zero(scores.width));
  const auto total = [&](const Block& block) {
    Matrix values(std::ssize(block.rows), scores.width);
    scores.fill(block.rows, values);
    const Index closed =
        clustered_ ? closeClusters(values, block.ends, open[block.chunk]) : values.rows();
    if (closed > 0) use(block.chunk, block.firstUnit, values.topRows(closed));
  };
  forEachBlock(total, progress);
}

void UnitTotals::forEachBlock(const std::function<void(const Block&)>& use,
                              Progress& progress) const {
  const auto counted = [&](const Block& block) {
    use(block);
    progress.advance(block.rows.size());
  };
  parallelFor(chunks(), [&](std::size_t chunk) {
    clustered_ ? walkClusters(chunk, counted) : walkRows(chunk, counted);
  });
}

void UnitTotals::walkRows(std::size_t chunk, const std::function<void(const Block&)>& use) const {
  const std::vector<char> ends(kScoredRows, 1);
  std::vector<Row> rows;
  for (std::size_t start = chunks_.begin(chunk); start < chunks_.end(chunk); start += kScoredRows) {
    rows.resize(std::min(kScoredRows, chunks_.end(chunk) - start));
    std::iota(rows.begin(), rows.end(), static_cast<Row>(start));
    use({chunk, start, rows, {ends.data(), rows.size()}});
  }
}

void UnitTotals::walkClusters(std::size_t chunk,
                              const std::function<void(const Block&)>& use) const {
  const std::size_t first = chunks_.begin(chunk), last = chunks_.end(chunk);
  const std::span<const Row> rows = members_.between(first, last);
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
    use({chunk, firstClosed, rows.subspan(start, ends.size()), ends});
  }
}

}  // namespace kinscope
