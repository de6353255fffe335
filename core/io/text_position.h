#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "core/base/text.h"

namespace kinscope {

// "line 3, column 14", of the byte that a parser stopped at, which is counted from 1.
inline std::string lineAndColumn(std::string_view text, std::size_t byte) {
  const std::string_view before = text.substr(0, byte > 0 ? byte - 1 : 0);
  return fmt::format("line {}, column {}", std::count(before.begin(), before.end(), '\n') + 1,
                     characterCount(before.substr(before.rfind('\n') + 1)) + 1);
}

}  // namespace kinscope
