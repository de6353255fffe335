#pragma once

#include <vector>

#include "core/data/categories.h"
#include "core/data/sample.h"

namespace kinscope::siblings {

// Groups within groups, such as families within neighbourhoods. Level 0 is the outermost.
class Nesting {
 public:
  struct Level {
    std::string name;
    std::vector<Code> parent;     // of each group, in the level above; empty at level 0
    std::vector<Code> outermost;  // of each group
    std::vector<double> rows;     // in each group
    double typicalRows = 0;       // in the group of the average row
    double mostRows = 0;

    std::size_t groups() const { return rows.size(); }
  };

  // Throws an Error, which cites rows of the table, if a group lies in two groups of the level
  // above. It also throws if a level's variance could not be told from its neighbour's.
  Nesting(const Sample& sample, const std::vector<Column>& columns);

  const std::vector<Level>& levels() const { return levels_; }
  const Level& outermost() const { return levels_.front(); }
  const Level& innermost() const { return levels_.back(); }
  // Of the innermost groups, as positions in the sample.
  const GroupedRows& members() const { return members_; }
  // Of the outermost groups. They ascend.
  const std::vector<Row>& firstRows() const { return firstRows_; }

 private:
  std::vector<Level> levels_;
  GroupedRows members_{Groups()};
  std::vector<Row> firstRows_;
};

}  // namespace kinscope::siblings
