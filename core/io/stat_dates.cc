#include "core/io/stat_dates.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <initializer_list>

#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr double k1960 = -3653;
constexpr double kGregorian = -141'428;  // 1582-10-14

std::optional<DateScale> stataScale(std::string_view display) {
  if (!display.starts_with('%')) return std::nullopt;
  display.remove_prefix(display.starts_with("%-") ? 2 : 1);
  if (display.starts_with('d') || display.starts_with("td")) return DateScale{1, k1960};
  if (display.starts_with("tc")) return DateScale{86'400'000, k1960};
  if (display.starts_with("tw")) return DateScale{.periodsPerYear = 52, .period = "week"};
  if (display.starts_with("tm")) return DateScale{.periodsPerYear = 12, .period = "month"};
  if (display.starts_with("tq")) return DateScale{.periodsPerYear = 4, .period = "quarter"};
  if (display.starts_with("th")) return DateScale{.periodsPerYear = 2, .period = "half-year"};
  return std::nullopt;
}

// Users name formats of their own, such as DATEGRP, so a name must match whole.
std::optional<DateScale> sasScale(std::string_view name) {
  // A last letter may choose the separator: DDMMYYS writes slashes.
  const auto isAnyWithSeparator = [&](std::initializer_list<std::string_view> stems) {
    return std::any_of(stems.begin(), stems.end(), [&](std::string_view stem) {
      return name.starts_with(stem) && name.size() <= stem.size() + 1 &&
             name.find_first_not_of("bcdnps", stem.size()) == std::string_view::npos;
    });
  };
  // EURDFDD, DEUDFDD and so on, by language.
  const std::string_view european =
      name.size() > 5 && name.substr(3, 2) == "df" ? name.substr(5) : "";
  if (name.starts_with("nldatm") || european == "dt" ||
      isOneOf(name,
              {"datetime", "dateampm", "mdyampm",  "dtdate",   "dtmonyy", "dtwkdatx", "dtyear",
               "dtyyqc",   "e8601dt",  "b8601dt",  "is8601dt", "e8601dn", "b8601dn",  "is8601dn",
               "e8601dz",  "b8601dz",  "is8601dz", "e8601dx",  "b8601dx", "e8601lx",  "b8601lx"})) {
    return DateScale{86'400, k1960};
  }
  const bool date =
      name.starts_with("nldate") ||
      isOneOf(european, {"dd", "de", "dn", "dwn", "mn", "my", "wdx", "wkx"}) ||
      isAnyWithSeparator({"ddmmyy", "mmddyy", "yymmdd", "mmyy", "yymm", "yyq", "yyqr"}) ||
      isOneOf(name, {"date",   "day",   "downame",  "julday",   "julian",   "monname", "month",
                     "monyy",  "qtr",   "qtrr",     "weekdate", "weekdatx", "weekday", "weeku",
                     "weekv",  "weekw", "worddate", "worddatx", "year",     "yymon",   "nengo",
                     "minguo", "hdate", "hebdate",  "e8601da",  "b8601da",  "is8601da"});
  return date ? std::optional(DateScale{1, k1960}) : std::nullopt;
}

}  // namespace

double DateScale::daysOf(double number) const {
  if (periodsPerYear == 0) return number / unitsPerDay + epoch;
  const double years = std::floor(number / periodsPerYear);
  if (!(std::abs(years) < 10'000)) return kMissing;
  const auto within = static_cast<int>(number - years * periodsPerYear);
  const bool weeks = periodsPerYear > 12;
  const auto first = std::chrono::year(1960 + static_cast<int>(years)) /
                     (weeks ? 1 : 1 + within * 12 / periodsPerYear) / 1;
  return static_cast<double>(std::chrono::sys_days(first).time_since_epoch().count()) +
         (weeks ? 7 * within : 0);
}

std::optional<DateScale> dateScaleOf(std::string_view display, FileFormat format) {
  const std::string lower = asciiLower(display);
  if (format == FileFormat::Stata) return stataScale(lower);
  const std::string name = lower.substr(0, lower.find_last_not_of("0123456789. ") + 1);
  if (format == FileFormat::Sas || format == FileFormat::SasTransport) return sasScale(name);
  for (const std::string_view date :
       {"date", "datetime", "adate", "edate", "jdate", "sdate", "ymdhms", "moyr", "qyr", "wkyr"}) {
    if (name == date) return DateScale{86'400, kGregorian};
  }
  return std::nullopt;
}

}  // namespace kinscope
