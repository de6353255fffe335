#pragma once

#include "core/data/table.h"
#include "core/project/data_set.h"

namespace kinscope {

// The typed cells as data. Empty rows are left out, and a column is numeric if every cell that is
// not empty is a number.
Table typedTable(const TypedSource& typed);

}  // namespace kinscope
