#include "core/stats/scores.h"

#include <algorithm>
#include <array>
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
    : clusters_(clusters),
      chunks_(clusters ? clusters->count : rows, 1,
              std::clamp<std::size_t>(rows / 8192, 1, mostChunks)) {}

void UnitTotals::visit(const Scores& scores, const Use& use, Progress& progress) const {
  if (scores.width == 0) return;
  constexpr std::size_t kManyClusters = 10'000, kMostTotals = 2'000'000;  // of a chunk
  if (clusters_ && clusters_->count > kManyClusters &&
      chunks_.end(0) * scores.width <= kMostTotals) {
    return visitInRowOrder(scores, use, progress);
  }
  std::vector<Vector> open(chunks(), Vector::Zero(scores.width));
  const auto total = [&](const Block& block) {
    Matrix values(std::ssize(block.rows), scores.width);
    scores.fill(block.rows, values);
    const Index closed =
        clusters_ ? closeClusters(values, block.ends, open[block.chunk]) : values.rows();
    if (closed > 0) use(block.chunk, block.firstUnit, values.topRows(closed));
  };
  forEachBlock(total, progress);
}

// Cluster by cluster, a register's rows lie all over the memory. Reading those of a chunk in their
// own order is several times faster, at the price of holding all its totals.
void UnitTotals::visitInRowOrder(const Scores& scores, const Use& use, Progress& progress) const {
  const SharedArray<Code>& codes = clusters_->codes;
  std::vector<Code> chunkOfRow = largeReserve<Code>(codes.size());
  for (const Code code : codes) {
    chunkOfRow.push_back(code == kMissingCode
                             ? code
                             : static_cast<Code>(((code + 1) * chunks() - 1) / clusters_->count));
  }
  const GroupedRows rowsOfChunk({std::move(chunkOfRow), chunks()});
  parallelFor(chunks(), [&](std::size_t chunk) {
    const auto first = static_cast<Index>(chunks_.begin(chunk));
    Matrix totals = Matrix::Zero(scores.width, static_cast<Index>(chunks_.end(chunk)) - first),
           block;
    for (std::span<const Row> left = rowsOfChunk[chunk]; !left.empty();
         left = left.subspan(block.rows())) {
      const std::span<const Row> rows = left.first(std::min(kScoredRows, left.size()));
      std::array<Index, kScoredRows> units;
      for (std::size_t i = 0; i < rows.size(); ++i) units[i] = codes[rows[i]] - first;
      block.resize(std::ssize(rows), scores.width);
      scores.fill(rows, block);
      for (Index i = 0; i < block.rows(); ++i) totals.col(units[i]) += block.row(i);
      progress.advance(rows.size());
    }
    for (Index unit = 0; unit < totals.cols(); unit += block.rows()) {
      block =
          totals.middleCols(unit, std::min<Index>(kScoredRows, totals.cols() - unit)).transpose();
      use(chunk, first + unit, block);
    }
  });
}

void UnitTotals::forEachBlock(const std::function<void(const Block&)>& use,
                              Progress& progress) const {
  const auto counted = [&](const Block& block) {
    use(block);
    progress.advance(block.rows.size());
  };
  const GroupedRows members(clusters_.value_or(Groups()));
  parallelFor(chunks(), [&](std::size_t chunk) {
    clusters_ ? walkClusters(chunk, members, counted) : walkRows(chunk, counted);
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

void UnitTotals::walkClusters(std::size_t chunk, const GroupedRows& members,
                              const std::function<void(const Block&)>& use) const {
  const std::size_t first = chunks_.begin(chunk), last = chunks_.end(chunk);
  const std::span<const Row> rows = members.between(first, last);
  std::vector<char> ends;
  std::size_t cluster = first;
  for (std::size_t start = 0; start < rows.size(); start += kScoredRows) {
    const std::size_t firstClosed = cluster;
    ends.assign(std::min(kScoredRows, rows.size() - start), 0);
    for (; cluster < last; ++cluster) {
      const std::size_t reached = members.between(first, cluster + 1).size();
      if (reached > start + ends.size()) break;
      if (reached > start) ends[reached - start - 1] = 1;
    }
    use({chunk, firstClosed, rows.subspan(start, ends.size()), ends});
  }
}

}  // namespace kinscope
