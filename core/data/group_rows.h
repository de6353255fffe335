#pragma once

#include <optional>
#include <vector>

#include "core/data/categories.h"

namespace kinscope {

// The first row of each group, or kNoRow if it has none.
std::vector<Row> firstRowsOf(const Groups& groups);

// The first row whose value is not that of its group. `ofGroups` is a selection of a row of
// `column` for each group. A missing value differs from any other.
std::optional<Row> firstDeparture(const Column& column, const Groups& groups,
                                  const Column& ofGroups);

}  // namespace kinscope
