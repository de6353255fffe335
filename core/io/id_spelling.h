#pragma once

#include <string_view>

#include "core/io/remarks.h"

// Numerals that are names: as numbers, 007 would merge with 7, and 7.10 with 7.1.
namespace kinscope {

// Whether a cell could number a member within a group, as 7.10 can and 7.05 or 0.5 cannot.
bool mayBeDottedId(std::string_view cell);

// Whether a text column that holds numerals must stay text. Says why, and warns where the column
// could as well be numbers, or where its ids have lost digits already. It is `convertible` if it
// has few other cells.
bool keepsItsSpelling(const Column& column, char decimalMark, bool convertible, Remarks& remarks);

}  // namespace kinscope
