#pragma once

#include <functional>
#include <span>

#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/data/categories.h"
#include "core/stats/matrix.h"

namespace kinscope {

// Numbers that each row of a sample adds to some sums, with its weight already applied. For the
// influence values of estimates, the sums are their errors. They take shape for a few rows at a
// time, on any thread.
struct Scores {
  Index width = 0;
  // `block` comes with a row for each of `rows`, and `width` columns.
  std::function<void(std::span<const Row> rows, Matrix& block)> fill;
};

// With a row of `all` for each row of the sample. It must outlive the result.
Scores scoresOf(const Matrix& all);

// Adds up scores within each cluster; with no clusters each row is one. The units are divided into
// chunks that run on all cores, so sums that are kept by chunk have a fixed order.
class UnitTotals {
 public:
  using Use = std::function<void(std::size_t chunk, std::size_t firstUnit,
                                 const Eigen::Ref<const Matrix>& totals)>;

  // Some rows, unit after unit. A unit may begin in the chunk's block before, and end in its next.
  struct Block {
    std::size_t chunk = 0;
    std::size_t firstUnit = 0;
    std::span<const Row> rows;
    std::span<const char> ends;  // whether each row is its unit's last
  };

  UnitTotals(std::size_t rows, const std::optional<Groups>& clusters, std::size_t mostChunks);

  std::size_t chunks() const { return chunks_.count(); }
  // Calls `use` with the totals of consecutive units, one per row. Advances by the sample's rows.
  void visit(const Scores& scores, const Use& use, Progress& progress) const;
  // The same walk, for totals of another form.
  void forEachBlock(const std::function<void(const Block&)>& use, Progress& progress) const;

 private:
  void walkRows(std::size_t chunk, const std::function<void(const Block&)>& use) const;
  void walkClusters(std::size_t chunk, const GroupedRows& members,
                    const std::function<void(const Block&)>& use) const;
  void visitInRowOrder(const Scores& scores, const Use& use, Progress& progress) const;

  std::optional<Groups> clusters_;
  Chunks chunks_;
};

}  // namespace kinscope
