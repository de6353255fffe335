#pragma once

#include <string>
#include <string_view>

#include "core/base/tree_value.h"

namespace kinscope {

// Throws an Error with the line of a syntax error, and refuses repeated keys and deep nesting.
TreeValue parseJson(std::string_view text);

// Indented, with short lists and records on one line. Numbers have full precision, and one that is
// not finite is null.
std::string jsonText(const TreeValue& value);

}  // namespace kinscope
