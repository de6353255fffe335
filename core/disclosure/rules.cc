#include "core/disclosure/rules.h"

#include <fmt/core.h>

#include <cmath>

#include "core/base/text.h"
#include "core/report/cell.h"

namespace kinscope {

double DisclosureRules::rounded(double number) const {
  if (!significantDigits || !std::isfinite(number)) return number;
  // By way of text, so that the result is the double that prints as those digits and no more.
  return parseNumber(fmt::format("{:.{}e}", number, *significantDigits - 1)).value_or(number);
}

double DisclosureRules::roundedCount(double count) const {
  if (count < minCount) return count;  // it is not of people, or it would have been withheld
  return rounded(roundCounts ? *roundCounts * std::round(count / *roundCounts) : count);
}

std::string DisclosureRules::summary() const {
  std::vector<std::string> parts = {"at least " + counted(minCount, "person", "people")};
  if (!personIds.empty()) parts.back() += " (told apart by " + listed(personIds) + ")";
  if (minDegrees) parts.push_back("at least " + counted(*minDegrees, "degree") + " of freedom");
  if (dominance) {
    parts.push_back("at most " + percentText(*dominance) + " of a total from two values");
  }
  if (significantDigits) parts.push_back(counted(*significantDigits, "significant digit"));
  if (roundCounts) parts.push_back(fmt::format("counts rounded to multiples of {}", *roundCounts));
  return listed(parts);
}

}  // namespace kinscope
