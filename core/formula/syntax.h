#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/formula/formula.h"

namespace kinscope::formula {

struct Node {
  enum class Kind { Number, Text, Name, Call };

  Kind kind = Kind::Number;
  double number = kMissing;
  std::string text;  // the text, the column's name, or the function's name or operator
  std::vector<Node> arguments;
  FormulaSpan span;
  std::size_t height = 1;
};

// A problem at some place in the formula. The entry points turn it into a FormulaError.
struct Fault {
  FormulaSpan span;
  std::string problem;
};

// From the loosest binding to the tightest, as in Stata:
//   |    &    == != < <= > >=    + -    * /    unary -    ^    !
Node parse(std::string_view formula);

bool isPlainName(std::string_view name);

}  // namespace kinscope::formula
