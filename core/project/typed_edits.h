#pragma once

#include <string>
#include <string_view>

#include "core/project/data_set.h"

// Changes to a typed table. Each throws an Error if the table would grow too large.
namespace kinscope {

// Adds rows and columns as needed, and drops the empty rows at the end.
void setTypedCell(TypedSource& typed, std::size_t row, std::size_t column, std::string_view text);

// Throws an Error if the name is empty or taken.
void renameTypedColumn(TypedSource& typed, std::size_t column, std::string_view name);
void addTypedColumn(TypedSource& typed, const std::string& wanted);

// Pastes cells with their first at that place. They are separated by tabs, semicolons or commas;
// or, as in text from a PDF, each line is a label and then numbers. A first line of words above
// numbers, pasted in the top left corner, names the columns.
void pasteTypedCells(TypedSource& typed, std::size_t row, std::size_t column,
                     std::string_view text);

}  // namespace kinscope
