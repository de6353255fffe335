#include "core/io/suspected_codes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "core/base/text.h"
#include "core/io/encoding.h"

namespace kinscope {
namespace {

bool labelMeansMissing(const std::string& label) {
  static constexpr std::array<std::string_view, 38> kPhrases = {
      "refused",      "refusal",         "dont know",    "do not know",
      "doesnt know",  "not applicable",  "inapplicable", "does not apply",
      "no answer",    "not answered",    "missing",      "not in universe",
      "niu",          "not ascertained", "not asked",    "not available",
      "not stated",   "not reported",    "no response",  "nonresponse",
      "non response", "non interview",   "noninterview", "valid skip",
      "invalid skip", "prefer not",      "dk",           "iap",
      "n a",          "unknown",         "keine angabe", "weiss nicht",
      "verweigert",   "trifft nicht zu", "ne sait pas",  "refus",
      "no sabe",      "no contesta"};
  std::string text = foldedText(label);
  for (const std::string_view apostrophe : {"'", "’"}) {
    for (std::size_t at = 0; (at = text.find(apostrophe)) != std::string::npos;) {
      text.erase(at, apostrophe.size());
    }
  }
  std::replace_if(
      text.begin(), text.end(), [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
  const std::string words = std::string(trimmed(text)) + ' ';
  if (words == "na ") return true;
  // Only at the start: "Father unknown" and "Loan refused" are answers.
  return std::any_of(kPhrases.begin(), kPhrases.end(), [&](std::string_view phrase) {
    return words.starts_with(phrase) && words[phrase.size()] == ' ';
  });
}

void addLabelledCodes(const Column& column, std::set<double>& codes) {
  const Numbers& values = column.numbers();
  for (const auto& [value, label] : column.labels().values) {
    if (labelMeansMissing(label) &&
        std::find(values.begin(), values.end(), value) != values.end()) {
      codes.insert(value);
    }
  }
}

// 97 to 99, 997 to 999 and so on; and 99.9 or 999.99.
bool isNines(double size) {
  for (std::int64_t power = 100; power <= 10'000'000'000; power *= 10) {
    const double gap = static_cast<double>(power) - size;
    if (gap <= 0) continue;
    return gap == 1 || gap == 2 || gap == 3 || std::abs(gap - 0.1) < 1e-7 ||
           std::abs(gap - 0.01) < 1e-7;
  }
  return false;
}

// 66, 77 and 88, 666, 777 and 888 and so on; and 96 or 996.
bool isLesserCode(double size) {
  for (std::int64_t ones = 11; static_cast<double>(ones) < size && ones < 1'000'000'000;
       ones = 10 * ones + 1) {
    const double digit = size / static_cast<double>(ones);
    if (digit == 6 || digit == 7 || digit == 8 || size == static_cast<double>(9 * ones - 3))
      return true;
  }
  return false;
}

// Rows spread over a column, parted into the values that could be codes and the rest.
struct Spread {
  using Counts = std::map<double, std::size_t>;

  Counts small;      // -9 to -1
  Counts customary;  // such as 88, 999 or -99
  std::array<std::size_t, 10> digits{};
  std::size_t rows = 0;
  std::size_t rest = 0;
  std::size_t atHighest = 0;
  double lowest = kInfinity;
  double highest = -kInfinity;
  bool whole = true;

  explicit Spread(const Numbers& values) {
    // A code that is too rare to show among these many rows of a large file gets no hint.
    constexpr std::size_t kInspected = 20'000;
    for (std::size_t row = 0; row < values.size(); row += values.size() / kInspected + 1) {
      if (!isMissing(values[row])) add(values[row]);
    }
  }

  void add(double value) {
    ++rows;
    const bool integer = value == std::trunc(value);
    const double size = std::abs(value);
    if (integer && value < 0 && size <= 9) {
      ++small[value];
    } else if (size >= 66 && (isNines(size) || (integer && isLesserCode(size)))) {
      ++customary[value];
    } else {
      ++rest;
      if (integer && size <= 9) ++digits[static_cast<std::size_t>(size)];
      whole = whole && integer;
      lowest = std::min(lowest, value);
      atHighest = value > highest ? 1 : atHighest + (value == highest);
      highest = std::max(highest, value);
    }
  }

  // As opposed to the lower end of a scale or of a difference, which runs on to 0 without a gap and
  // thins out towards its end.
  bool smallAreCodes() const {
    if (small.empty() || lowest < 0) return false;
    const double deepest = -small.begin()->first;
    if (deepest >= 7 && small.size() <= 3 && small.rbegin()->first <= -7) return true;
    std::size_t count = 0, further = 0;
    bool thickens = false;
    for (const auto& [value, own] : small) {
      thickens = thickens || further > 2 * own + 10;
      count += further = own;
    }
    if (rows < 10 || (count < 2 && lowest <= 10 * deepest)) return false;
    if (highest == deepest) return thickens && digits[0] == 0;
    const bool gaps = static_cast<double>(small.size()) < deepest;
    const bool commonDeepest = small.begin()->second >= 3;
    return thickens || (gaps && commonDeepest) || highest >= 10 * deepest ||
           (digits[0] == 0 && (highest > deepest || lowest > 1)) || (!whole && count >= 3);
  }

  bool isCode(double value, std::size_t count) const {
    const double size = std::abs(value);
    if (value < 0) return lowest >= 0 || value < 5 * lowest;
    if (!isNines(size)) return value > 1.5 * highest && (count > 1 || customary.size() > 1);
    if (value > 1.5 * highest) return true;
    if (size >= 9997 && count >= 3 && 200 * count >= rows) return true;
    if (size >= 997 && count >= 2 && value > 1.1 * highest) return true;
    return value >= highest + 8 && count >= 5 && count > 3 * atHighest;
  }

  // 7, 8 and 9 beyond a short scale that is used up to its end.
  void addDigitCodes(std::set<double>& codes) const {
    if (!whole || lowest < 0 || highest > 9 || highest < 8 || digits[6] > 0) return;
    std::size_t top = 5;
    while (top > 0 && digits[top] == 0) --top;
    if (top == 0 || digits[top - 1] == 0 || digits[top] < 5 || 20 * digits[top] < rest) return;
    for (std::size_t digit = 7; digit <= 9; ++digit) {
      if (digits[digit] > 0) codes.insert(static_cast<double>(digit));
    }
  }
};

void addNumberCodes(const Numbers& values, std::set<double>& codes) {
  const Spread spread(values);
  if (spread.rest == 0) return;
  if (spread.smallAreCodes()) {
    for (const auto& entry : spread.small) codes.insert(entry.first);
  }
  const bool bothSigns = !spread.small.empty() && !spread.smallAreCodes();
  for (const auto& [value, count] : spread.customary) {
    if (spread.isCode(value, count)) codes.insert(value);
  }
  // Beside 99, an 88 that is above all the rest is a code too.
  for (const auto& entry : spread.customary) {
    if (entry.first > 1.2 * spread.highest && codes.upper_bound(entry.first) != codes.end()) {
      codes.insert(entry.first);
    }
  }
  if (!bothSigns) spread.addDigitCodes(codes);
}

// Databases fill in the ends of their calendars.
void addDateCodes(const Numbers& days, std::set<double>& codes) {
  constexpr double kYear2 = -718'797, kYear2999 = 375'835, kApart = 3660;
  // 1753-01-01, 1800-01-01, 1899-12-30, 1899-12-31, 1900-01-01 and 2099-12-31.
  constexpr std::array<double, 6> kFillers = {-79'257, -62'091, -25'569, -25'568, -25'567, 47'481};
  constexpr std::size_t kMostCodes = 10;
  std::map<double, std::size_t> fillers;
  double lowest = kInfinity, highest = -kInfinity;
  for (const double day : days) {
    if (day < kYear2 || day >= kYear2999) {
      if (codes.size() < kMostCodes) codes.insert(day);
    } else if (std::find(kFillers.begin(), kFillers.end(), day) != kFillers.end()) {
      ++fillers[day];
    } else if (!isMissing(day)) {
      lowest = std::min(lowest, day);
      highest = std::max(highest, day);
    }
  }
  for (const auto& [day, count] : fillers) {
    const bool apart = day < lowest - kApart || day > highest + kApart;
    if (count > 1 && lowest <= highest && apart) codes.insert(day);
  }
}

}  // namespace

std::vector<std::string> suspectedCodes(const Column& column) {
  if (column.isText()) return {};
  const bool date = column.type() == ColumnType::Date;
  std::set<double> codes;
  (date ? addDateCodes : addNumberCodes)(column.numbers(), codes);
  // A single digit is weak evidence, so there the label decides.
  std::erase_if(codes, [&](double code) {
    return code >= 0 && code <= 9 && column.labels().values.contains(code);
  });
  addLabelledCodes(column, codes);
  std::vector<std::string> texts;
  texts.reserve(codes.size());
  for (const double code : codes) texts.push_back(date ? dateText(code) : exactText(code));
  return texts;
}

}  // namespace kinscope
