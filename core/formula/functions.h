#pragma once

#include <span>

#include "core/formula/value.h"

namespace kinscope::formula {

// A function or an operator. Operators and other spellings have no help.
struct Function {
  FunctionHelp help;
  std::size_t fewestArguments;
  std::size_t mostArguments;
  Value (*evaluate)(const Call&);
};
// The most arguments that any function takes. recode() keeps the index of one in a byte.
inline constexpr std::size_t kAnyNumber = 250;

std::span<const Function> arithmeticFunctions();
std::span<const Function> logicFunctions();
std::span<const Function> textFunctions();
std::span<const Function> groupFunctions();

// A group function as a row for each group. Null for one such as rank(), which has no such form.
using GroupSummary = Column (*)(const Value& values, const Groups& groups);
GroupSummary groupSummary(std::string_view function);

}  // namespace kinscope::formula
