#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/text.h"

// Numbers as files spell them. The decimal mark is always given: nothing here looks at the locale.
namespace kinscope {

struct SpelledNumber {
  double value = 0;
  // Digits that a number would not keep: a leading zero (000123), or too many (9007199254740993).
  bool idLike = false;
  // A long whole number of which only the first digits are written: 1.23457E+17.
  bool rounded = false;
};

// Reads 1234.5, 1.2e3, +5 and −5, and thousands in groups of three with the other mark, a space or
// an apostrophe between them. The result is finite and correctly rounded.
std::optional<SpelledNumber> readNumber(std::string_view cell, char decimalMark);

// The number that `text` spells in digits alone, such as a position or a count, or `otherwise`.
std::size_t wholeNumberOr(std::string_view text, std::size_t otherwise);

// Whether a cell of a numeric column means "missing": empty, NA, NaN, ".", ".a", #N/A and the like.
bool isMissingWord(std::string_view cell);

// The missing words that say more than "missing": .a to .z, and None, which may also mean 0.
bool isTellingWord(std::string_view cell);

// The slow path of scanNumber(), for any number of digits and an exponent.
const char* scanLongNumber(const char* at, const char* end, char decimalMark, double& value);

// Reads the commonest spellings, such as -12.75, from the start of [at, end). Returns where the
// number ends, or null if it needs readNumber(). Both a mantissa of up to 15 digits and its power
// of ten are exact doubles, so their quotient is correctly rounded.
inline const char* scanNumber(const char* at, const char* end, char decimalMark, double& value) {
  static constexpr double kPowers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  static constexpr double kSigns[] = {1, -1};
  if (at == end) return nullptr;
  const char* const start = at;
  const bool negative = *at == '-';
  at += negative;
  const char* const first = at;
  std::uint64_t mantissa = 0;
  for (; at != end && isDigit(*at); ++at) mantissa = mantissa * 10 + (*at - '0');
  const std::ptrdiff_t whole = at - first;
  if (whole == 0 || whole > 15 || (whole > 1 && *first == '0')) return nullptr;
  std::ptrdiff_t decimals = 0;
  if (at != end && *at == decimalMark) {
    const char* const fraction = ++at;
    for (; at != end && isDigit(*at); ++at) mantissa = mantissa * 10 + (*at - '0');
    decimals = at - fraction;
    if (whole + decimals > 15) return scanLongNumber(start, end, decimalMark, value);
  }
  value = kSigns[negative] * static_cast<double>(static_cast<std::int64_t>(mantissa)) /
          kPowers[decimals];
  return at;
}

}  // namespace kinscope
