#include "core/io/missing_codes.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/date_text.h"

namespace kinscope {
namespace {

// 97 to 99, 997 to 999 and so on; and below zero also -7 to -9, -77 and -88.
bool isCustomaryCode(double value) {
  if (value == -7 || value == -8 || value == -9 || value == -77 || value == -88) return true;
  const double size = std::abs(value);
  for (std::int64_t power = 100; power <= 1'000'000'000; power *= 10) {
    const double gap = static_cast<double>(power) - size;
    if (gap == 1 || gap == 2 || gap == 3) return true;
  }
  return false;
}

}  // namespace

Column withoutCodes(const Column& column, const std::vector<std::string>& codes) {
  if (codes.empty()) return column;
  if (column.isText()) {
    std::vector<std::string> labels(column.texts().labels.begin(), column.texts().labels.end());
    for (std::string& label : labels) {
      if (std::find(codes.begin(), codes.end(), label) != codes.end()) label.clear();
    }
    return relabelled(column, labels);
  }
  std::vector<double> numbers;
  for (const std::string& code : codes) {
    const auto number =
        column.type() == ColumnType::Date ? readDate(code, DateOrder::DayFirst) : parseNumber(code);
    if (number) numbers.push_back(*number);
  }
  std::vector<double> values(column.numbers().begin(), column.numbers().end());
  for (double& value : values) {
    if (std::find(numbers.begin(), numbers.end(), value) != numbers.end()) value = kMissing;
  }
  const auto make = column.type() == ColumnType::Date ? Column::date : Column::numeric;
  return make(column.name(), std::move(values), column.labels());
}

std::string suspectedCodes(const Column& column) {
  if (column.type() != ColumnType::Numeric) return {};
  // A code that is too rare to show among these many rows of a large file gets no hint.
  constexpr std::size_t kInspected = 20'000;
  const Numbers& values = column.numbers();
  std::set<double> candidates;
  double lowest = kInfinity;
  double highest = -kInfinity;
  for (std::size_t row = 0; row < values.size(); row += values.size() / kInspected + 1) {
    const double value = values[row];
    if (isMissing(value)) continue;
    if (value == std::trunc(value) && isCustomaryCode(value)) {
      candidates.insert(value);
    } else {
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    }
  }
  std::vector<std::string> codes;
  for (const double code : candidates) {
    const bool apart = code < 0 ? lowest >= 0 || code < 5 * lowest : code > 1.5 * highest;
    if (apart && lowest <= highest) codes.push_back(exactText(code));
  }
  return join(codes, "/");
}

}  // namespace kinscope
