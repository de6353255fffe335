#pragma once

#include <string>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// The values of a column that probably stand for a missing answer, in ascending order: those whose
// labels say so, a few negative numbers beneath positive ones, codes such as 77, 88 and 999 above
// the rest, and dates such as 9999-12-31.
std::vector<std::string> suspectedCodes(const Column& column);

}  // namespace kinscope
