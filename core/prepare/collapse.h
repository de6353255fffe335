#pragma once

#include <string>
#include <vector>

#include "core/data/table.h"

namespace kinscope {

// A column from a formula.
struct ComputedColumn {
  std::string name;
  std::string formula;
  std::string label;
  bool operator==(const ComputedColumn&) const = default;
};

struct CollapseOptions {
  std::vector<std::string> by;          // empty: all rows are one group
  std::vector<ComputedColumn> columns;  // their group functions work within `by`

  bool operator==(const CollapseOptions&) const = default;
};

// A row for each group, in order of first appearance. Rows that miss a value of `by` are left out.
// The result's last note is the report.
Table collapseTable(const Table& table, const CollapseOptions& options);

}  // namespace kinscope
