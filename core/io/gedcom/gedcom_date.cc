#include "core/io/gedcom/gedcom_date.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>

#include "core/base/text.h"

namespace kinscope::gedcom {
namespace {

using Words = std::span<const std::string>;

// 0 unless it has one to four digits.
int smallNumber(const std::string& word) {
  const bool fits = !word.empty() && word.size() <= 4;
  return fits && std::all_of(word.begin(), word.end(), isDigit) ? std::stoi(word) : 0;
}

unsigned monthNumber(std::string_view word) {
  constexpr std::array<std::string_view, 12> kMonths = {"jan", "feb", "mar", "apr", "may", "jun",
                                                        "jul", "aug", "sep", "oct", "nov", "dec"};
  const auto* const found = std::find(kMonths.begin(), kMonths.end(), word.substr(0, 3));
  return found == kMonths.end() ? 0 : found - kMonths.begin() + 1;
}

Date middleOf(double first, double last) {
  constexpr double kWidestRange = 10;
  if (!(last >= first && last - first <= kWidestRange)) return {};
  return {.year = std::floor((first + last) / 2), .approximate = true};
}

// Of the Gregorian calendar, or of the Julian.
double dayNumber(int year, unsigned month, int day, bool julian) {
  namespace chrono = std::chrono;
  const chrono::year_month_day date{chrono::year(year), chrono::month(month), chrono::day(day)};
  if (!date.ok() || year < 1) return kMissing;
  const int sinceMarch = month > 2 ? year : year - 1;
  const int lag = julian ? sinceMarch / 100 - sinceMarch / 400 - 2 : 0;
  return static_cast<double>(chrono::sys_days(date).time_since_epoch().count() + lag);
}

// 1699/00 after a month is 1700 by today's new year. With no month it is one of the two years.
Date yearOf(const std::string& word, bool hasMonth) {
  const std::vector<std::string> years = split(word, '/');
  const int first = smallNumber(years[0]);
  if (first == 0 || years.size() > 2) return {};
  if (years.size() == 1) return {static_cast<double>(first)};
  const bool next = std::to_string(first + 1).ends_with(years[1]);
  if (hasMonth && !years[1].empty() && next) return {first + 1.0};
  const std::size_t shared = years[0].size() - std::min(years[0].size(), years[1].size());
  return middleOf(first, next ? first + 1 : smallNumber(years[0].substr(0, shared) + years[1]));
}

// 1819-05-24, 24.05.1819 or 5/24/1819. Only the year is certain.
Date dateInDigits(std::string word) {
  std::replace_if(
      word.begin(), word.end(), [](char letter) { return letter == '-' || letter == '.'; }, '/');
  const std::vector<std::string> parts = split(word, '/');
  if (parts.size() != 3 || smallNumber(parts[1]) == 0) return {};
  const int year = std::max(smallNumber(parts[0]), smallNumber(parts[2]));
  return {year >= 100 ? year : kMissing};
}

Date plainDate(Words words) {
  const bool julian = !words.empty() && isOneOf(words[0], {"@#djulian@", "julian"});
  if (julian || (!words.empty() && isOneOf(words[0], {"@#dgregorian@", "gregorian"}))) {
    words = words.subspan(1);
  }
  const bool beforeChrist = !words.empty() && isOneOf(words.back(), {"bc", "bce"});
  if (beforeChrist) words = words.first(words.size() - 1);
  if (words.empty() || words.size() > 3) return {};
  // Programs also write May 24, 1819.
  const bool monthFirst = words.size() == 3 && monthNumber(words[0]) > 0;
  const unsigned month =
      words.size() == 1 ? 0 : monthNumber(words[monthFirst ? 0 : words.size() - 2]);
  const int day = words.size() == 3 ? smallNumber(words[monthFirst ? 1 : 0]) : 0;
  if (words.size() > 1 && month == 0) return {};
  Date date = yearOf(words.back(), month > 0);
  if (words.size() == 2 && date.year <= 31) return {};  // a month and a day
  if (beforeChrist) date.year = 1 - date.year;
  if (day >= 1 && day <= 31 && !isMissing(date.year) && !date.approximate) {
    date.day = dayNumber(static_cast<int>(date.year), month, day, julian);
  }
  return date;
}

}  // namespace

Date parseDate(std::string_view text) {
  std::string plain = asciiLower(text.substr(0, text.find('(')));
  if (const Date date = dateInDigits(plain); !isMissing(date.year)) return date;
  std::erase_if(plain, [](char letter) { return letter == ',' || letter == '.'; });
  const std::vector<std::string> all = splitAtSpaces(plain);
  const Words words(all);
  if (words.empty()) return {};
  if (isOneOf(words[0], {"bet", "between", "from"})) {
    const auto link = std::find_if(words.begin(), words.end(), [](const std::string& word) {
      return isOneOf(word, {"and", "to"});
    });
    if (link == words.end()) return {};
    return middleOf(plainDate({words.begin() + 1, link}).year,
                    plainDate({link + 1, words.end()}).year);
  }
  if (!isOneOf(words[0], {"abt", "about", "cal", "est", "int", "c", "ca", "circa"})) {
    return plainDate(words);
  }
  const double year = plainDate(words.subspan(1)).year;
  return {.year = year, .approximate = !isMissing(year)};
}

}  // namespace kinscope::gedcom
