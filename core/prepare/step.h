#pragma once

#include <string>
#include <variant>

#include "core/prepare/append.h"
#include "core/prepare/look_up.h"
#include "core/prepare/merge.h"

namespace kinscope {

// Adds a column, or replaces the one of that name.
struct ComputedColumn {
  std::string name;
  std::string formula;
  std::string label;
  bool operator==(const ComputedColumn&) const = default;
};

struct RowFilter {
  std::string formula;
  bool operator==(const RowFilter&) const = default;
};

// One step in preparing a data set.
using Step = std::variant<ComputedColumn, RowFilter, MergeOptions, AppendOptions, LookUpOptions>;

// The name of the other data set that a merge or an append draws on; null for any other step.
const std::string* otherDataName(const Step& step);
std::string* otherDataName(Step& step);

// In a few words: "log_wage = ln(wage)", "Merge with towns on town".
std::string stepTitle(const Step& step);

// The table after the step, with the step's report as its last note. `other` is the table of
// otherDataName(), if there is one.
Table applyStep(const Table& table, const Step& step, const Table* other);

// What applyStep() did, to stand beneath stepTitle(): "Keeps 428 of 753 rows."
std::string stepReport(const Step& step, const Table& before, const Table& after);

}  // namespace kinscope
