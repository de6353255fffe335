#pragma once

#include <string>
#include <variant>
#include <vector>

#include "core/prepare/append.h"
#include "core/prepare/collapse.h"
#include "core/prepare/column_steps.h"
#include "core/prepare/look_up.h"
#include "core/prepare/merge.h"
#include "core/prepare/recode_table.h"
#include "core/prepare/reshape.h"

namespace kinscope {

struct RowFilter {
  std::string formula;
  bool operator==(const RowFilter&) const = default;
};

// One step in preparing a data set. A computed column replaces the one of its name, if there is
// one.
using Step = std::variant<ComputedColumn, RowFilter, MergeOptions, AppendOptions, LookUpOptions,
                          CollapseOptions, LongOptions, WideOptions, RecodeOptions, SortOptions,
                          DropOptions, ColumnEdit>;

// The name of the other data set that a step draws on; null if it is of a kind that has none.
const std::string* otherDataName(const Step& step);
std::string* otherDataName(Step& step);

std::vector<std::string> stepFormulas(const Step& step);

// In a few words: "log_wage = ln(wage)", "Merge with towns on town".
std::string stepTitle(const Step& step);

// The table after the step, with the step's report as its last note. `other` is the table of
// otherDataName(), if there is one.
Table applyStep(const Table& table, const Step& step, const Table* other);

// What applyStep() did, to stand beneath stepTitle(): "Keeps 428 of 753 rows."
std::string stepReport(const Step& step, const Table& before, const Table& after);

}  // namespace kinscope
