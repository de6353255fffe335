#pragma once

#include <string>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// The column with those values missing. In a numeric column "-9" also matches -9.0.
Column withoutCodes(const Column& column, const std::vector<std::string>& codes);

// Values such as -9 or 999 that lie apart from all the others, as "-9" or "998/999"; or nothing.
std::string suspectedCodes(const Column& column);

}  // namespace kinscope
