#pragma once

#include "core/data/table.h"
#include "core/project/data_set.h"

namespace kinscope {

bool isBlankRow(const std::vector<std::string>& cells);

// Throws an Error if a typed table cannot have so many.
void requireTypedRows(std::size_t rows);

// The typed cells as data. Empty rows are left out, and a column is numeric if every cell that is
// not empty is a number. The decimal mark is a point unless most cells show it to be a comma.
Table typedTable(const TypedSource& typed);

}  // namespace kinscope
