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

// A problem at some place in the formula. withParsed() turns it into a FormulaError.
struct Fault {
  FormulaSpan span;
  std::string problem;
};

// From the loosest binding to the tightest, as in Stata:
//   |    &    == != < <= > >=    + -    * /    unary -    ^    !
Node parse(std::string_view formula);

// What `use` makes of the formula's tree. Throws a FormulaError for a Fault in either step.
template <typename Use>
auto withParsed(std::string_view formula, const Use& use) {
  try {
    return use(parse(formula));
  } catch (const Fault& fault) {
    throw FormulaError(formula, fault.span, fault.problem);
  }
}

bool isPlainName(std::string_view name);

}  // namespace kinscope::formula
