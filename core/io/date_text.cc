#include "core/io/date_text.h"

#include <algorithm>
#include <array>
#include <chrono>

#include "core/base/text.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

// A run of digits, or the name of a month.
struct DatePart {
  int value = 0;
  std::size_t digits = 0;
};

std::optional<DatePart> takeDatePart(std::string_view& text) {
  constexpr std::array<std::string_view, 12> kMonths = {
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  DatePart part;
  for (; !text.empty() && isDigit(text[0]); text.remove_prefix(1)) {
    if (++part.digits > 4) return std::nullopt;
    part.value = part.value * 10 + (text[0] - '0');
  }
  if (part.digits > 0) return part;
  const std::string_view word = text.substr(0, text.find_first_not_of("abcdefghijlmnoprstuvy"));
  text.remove_prefix(word.size());
  for (const std::string_view month : kMonths) {
    ++part.value;
    if (word.size() >= 3 && month.starts_with(word)) return part;
  }
  return std::nullopt;
}

// " 14:30" or "t14:30:05.5z" as a fraction of a day.
std::optional<double> readTimeOfDay(std::string_view text) {
  if (text.empty()) return 0.0;
  if (text[0] != ' ' && text[0] != 't') return std::nullopt;
  if (text.ends_with('z')) text.remove_suffix(1);
  const std::vector<std::string> parts = split(text.substr(1), ':');
  if (parts.size() < 2 || parts.size() > 3) return std::nullopt;
  double fraction = 0;
  double unit = 1;
  for (const std::string& part : parts) {
    const double range = unit == 1 ? 24 : 60;
    const std::optional<double> value = parseNumber(part);
    if (!value || *value < 0 || *value >= range) return std::nullopt;
    unit /= range;
    fraction += *value * unit;
  }
  return fraction;
}

}  // namespace

std::optional<double> readDate(std::string_view cell, DateOrder order) {
  if (cell.size() < 8 || cell.size() > 40) return std::nullopt;
  const std::string lower = asciiLower(cell);
  std::string_view text = lower;
  std::array<DatePart, 3> parts;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) text.remove_prefix(std::min(text.find_first_not_of("-/., "), text.size()));
    const std::optional<DatePart> part = takeDatePart(text);
    if (!part) return std::nullopt;
    parts[i] = *part;
  }
  auto [day, month, year] = parts;
  const bool dotted = day.digits > 0 && lower[day.digits] == '.';
  if (day.digits == 4) {
    std::swap(day, year);
  } else if (day.digits == 0 || (month.digits > 0 && !dotted && order == DateOrder::MonthFirst)) {
    std::swap(day, month);
  }
  if (year.digits != 4 || day.digits == 0 || day.digits > 2 || month.digits > 2)
    return std::nullopt;
  const auto date = std::chrono::year(year.value) / month.value / day.value;
  const std::optional<double> time = readTimeOfDay(text);
  if (!date.ok() || !time) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) + *time;
}

}  // namespace kinscope
