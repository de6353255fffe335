#pragma once

#include <span>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// The values that occur in a column, as categories. Numbers come in ascending order and are
// labelled by their value labels where they have them; text comes in byte order.
Categories categorize(const Column& column);

// Codes for the values that occur, in order of first appearance and with no labels: much cheaper
// than categorize() where only equality matters, as for clusters and ids.
struct Groups {
  SharedArray<Code> codes;
  std::size_t count = 0;
};
Groups groupsOf(const Column& column);

// The rows of each group, in their original order. Rows with a missing code are in none.
class GroupedRows {
 public:
  explicit GroupedRows(const Groups& groups);

  std::size_t count() const { return starts_.size() - 1; }
  std::span<const Row> operator[](std::size_t group) const { return between(group, group + 1); }
  // The rows of the groups first ... last - 1, group after group.
  std::span<const Row> between(std::size_t first, std::size_t last) const {
    return {rows_.data() + starts_[first], rows_.data() + starts_[last]};
  }

 private:
  std::vector<Row> starts_;
  std::vector<Row> rows_;
};

}  // namespace kinscope
