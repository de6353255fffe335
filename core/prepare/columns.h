#pragma once

#include <string>
#include <vector>

#include "core/data/table.h"

// What several steps need to know of columns.
namespace kinscope {

// Other columns, of any length, with the table's notes, warnings, parameters and origin.
Table withColumns(const Table& table, std::vector<Column> columns);

std::size_t missingRows(const Column& column);
bool hasValues(const Column& column);
// Whether some value has one label in `a` and another in `b`.
bool labelsDisagree(const Column& a, const Column& b);

}  // namespace kinscope
