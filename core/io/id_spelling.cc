#include "core/io/id_spelling.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/text.h"
#include "core/io/name_hints.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

// How the distinct numerals of a column are written. Each text is the first of its kind.
struct Spellings {
  std::vector<double> values;
  bool whole = true;
  bool allDotted = true;
  bool raggedDecimals = false;
  std::size_t longestPadded = 0;
  std::string_view padded;        // 007
  std::string_view inexact;       // 9007199254740993, 12E3
  std::string_view lettered;      // 136A
  std::string_view trailingZero;  // 7.10
  std::string_view rounded;       // 1.23457E+17

  Spellings(const SharedArray<std::string>& labels, char decimalMark) {
    std::size_t decimals = 0;
    for (const std::string& label : labels) {
      const auto keep = [&](std::string_view& first) {
        if (first.empty()) first = label;
      };
      const std::optional<SpelledNumber> number = readNumber(label, decimalMark);
      if (!number) {
        if (std::any_of(label.begin(), label.end(), isDigit)) keep(lettered);
        continue;
      }
      values.push_back(number->value);
      whole = whole && number->value == std::floor(number->value);
      if (number->rounded) keep(rounded);
      if (number->idLike) {
        const bool exact = label.size() <= 15 && label.find_first_of("eE") == std::string::npos;
        keep(exact ? padded : inexact);
        if (exact) longestPadded = std::max(longestPadded, label.size());
      }
      const bool dotted = decimalMark == '.' && mayBeDottedId(label);
      allDotted = allDotted && dotted;
      if (!dotted) continue;
      if (label.back() == '0') keep(trailingZero);
      const std::size_t own = label.size() - label.find('.');
      const std::size_t before = std::exchange(decimals, own);
      raggedDecimals = raggedDecimals || (before != 0 && before != own);
    }
  }

  bool twoWouldMerge() {
    std::sort(values.begin(), values.end());
    return std::adjacent_find(values.begin(), values.end()) != values.end();
  }
};

void warnOfRoundedIds(const Column& column, const Spellings& spellings, Remarks& remarks) {
  const bool repeats = 2 * spellings.values.size() <= column.size();
  const bool fromSpreadsheet = spellings.rounded.find('E') != std::string_view::npos;
  if (!isNamedLikeId(column.name()) && !(repeats && fromSpreadsheet)) return;
  remarks.warnings.push_back(fmt::format(
      "{} has values such as {}, whose last digits were lost before the file was saved. If they "
      "are ids, different ones have merged: export the column again as text.",
      inQuotes(column.name()), inQuotes(spellings.rounded)));
}

}  // namespace

bool mayBeDottedId(std::string_view cell) {
  const std::size_t point = cell.find('.');
  if (point == std::string_view::npos || point == 0 || point + 1 == cell.size()) return false;
  return cell.size() - point <= 4 && cell[0] != '0' && cell[point + 1] != '0' &&
         std::count_if(cell.begin(), cell.end(), isDigit) + 1 == std::ssize(cell);
}

bool keepsItsSpelling(const Column& column, char decimalMark, bool convertible, Remarks& remarks) {
  Spellings spellings(column.texts().labels, decimalMark);
  if (spellings.values.empty()) return false;
  const std::string& name = column.name();
  const bool id = isNamedLikeId(name);
  const auto keep = [&](std::string_view example) {
    remarks.notes.push_back(
        fmt::format("{} is kept as text, so that values such as {} stay as they are written.",
                    inQuotes(name), inQuotes(example)));
    return true;
  };
  const auto keepInDoubt = [&](std::string_view example) {
    remarks.doubt(fmt::format("{} is kept as text, since values such as {} look like ids or codes. "
                              "If they are amounts, read the column as numbers.",
                              inQuotes(name), inQuotes(example)),
                  OtherReading::withType(name, ColumnType::Numeric));
    return true;
  };
  if (!spellings.rounded.empty()) warnOfRoundedIds(column, spellings, remarks);
  if (!spellings.whole) {
    if (spellings.trailingZero.empty() || !spellings.raggedDecimals) return false;
    if (id) return keep(spellings.trailingZero);
    return convertible && spellings.allDotted && !isNamedLikeAmount(name) &&
           keepInDoubt(spellings.trailingZero);
  }
  if (!spellings.inexact.empty()) return keep(spellings.inexact);
  if (spellings.padded.empty())
    return id && !spellings.lettered.empty() && keep(spellings.lettered);
  if (id || isNamedLikeCode(name)) return keep(spellings.padded);
  if (!convertible) return false;
  if (!isNamedLikeAmount(name)) {
    if (spellings.longestPadded > 2 && column.texts().count() == column.size() &&
        column.size() > 20) {
      return keep(spellings.padded);
    }
    if (spellings.longestPadded > 2 || !spellings.lettered.empty() || spellings.twoWouldMerge()) {
      return keepInDoubt(spellings.padded);
    }
  }
  remarks.notes.push_back(fmt::format("In {}, the leading zeros of values such as {} are dropped.",
                                      inQuotes(name), inQuotes(spellings.padded)));
  return false;
}

}  // namespace kinscope
