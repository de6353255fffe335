#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/error.h"
#include "core/data/categories.h"
#include "core/data/table.h"

// A small language like Stata's, described in docs/preparing-data.md. Unlike in Stata, a missing
// value is not a large number: whatever depends on it is missing too. So `x > 5` is missing, and
// `x > 5 | y > 5` is missing unless y settles it.
namespace kinscope {

inline constexpr std::size_t kLongestFormula = 10'000;  // bytes
inline constexpr std::size_t kDeepestFormula = 200;     // operations within one another

// The bytes [begin, end) of a formula.
struct FormulaSpan {
  std::size_t begin = 0;
  std::size_t end = 0;

  bool operator==(const FormulaSpan&) const = default;
};

// what() cites the position; problem() is for an editor that points at it.
class FormulaError : public Error {
 public:
  FormulaError(std::string_view formula, FormulaSpan span, std::string problem);

  FormulaSpan span() const { return span_; }
  const std::string& problem() const { return problem_; }

 private:
  FormulaSpan span_;
  std::string problem_;
};

Column computeColumn(const Table& table, const std::string& name, std::string_view formula);

// A value for each group. Group functions, _n and _N work within the groups. Throws a FormulaError
// that cites two rows if the formula gives them different values within a group.
Column computeForGroups(const Table& table, const Groups& groups, std::string_view formula);

// The rows in which the condition is true: neither 0 nor missing.
std::vector<Row> filterRows(const Table& table, std::string_view formula);

// Whether the table has every column or parameter that the formula names.
bool hasNamesOf(const Table& table, std::string_view formula);

// Whether the formula's last operation is a comparison, a logical operator or a test such as
// missing(), so that it gives 1 or 0. Throws a FormulaError if it cannot be read.
bool isTrueOrFalse(std::string_view formula);

// How a formula spells a column's name: in `backticks` unless it is a plain word.
std::string formulaName(const std::string& name);

struct FunctionHelp {
  std::string_view name;
  std::string_view call;  // "cond(test, yes, no)"
  std::string_view meaning;
};
std::vector<FunctionHelp> formulaFunctions();

}  // namespace kinscope
