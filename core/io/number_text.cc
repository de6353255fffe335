#include "core/io/number_text.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/base/text.h"

namespace kinscope {
namespace {

bool takePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits =
      text.substr(0, std::find_if_not(text.begin(), text.end(), isDigit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

bool takeMinus(std::string_view& text) {
  return takePrefix(text, "-") || takePrefix(text, "−") || takePrefix(text, "–");
}

// Appends the groups of thousands that follow the leading `digits`; false if they are malformed.
bool takeThousands(std::string_view& text, char decimalMark, std::string& digits) {
  if (text.empty() || digits.empty() || digits.size() > 3 || digits[0] == '0') return true;
  const std::array<std::string_view, 7> marks = {
      decimalMark == '.' ? "," : ".", " ", "\u00A0", "\u202F", "\u2009", "'", "’"};
  for (const std::string_view mark : marks) {
    if (!text.starts_with(mark)) continue;
    while (takePrefix(text, mark)) {
      const std::string_view group = takeDigits(text);
      if (group.size() != 3) return false;
      digits += group;
    }
    break;
  }
  return true;
}

// East Asian keyboards type ０ to ９ and their signs, U+FF01 to U+FF1F.
constexpr std::string_view kFullWidthLead = "\xEF\xBC";

std::string narrowed(std::string_view text) {
  std::string plain;
  for (; !text.empty(); text.remove_prefix(1)) {
    const bool wide = text.size() > 2 && takePrefix(text, kFullWidthLead);
    plain += wide ? static_cast<char>((text[0] & 0x3F) + ' ') : text[0];
  }
  return plain;
}

bool isIdLike(std::string_view digits) {
  constexpr std::string_view kLargestExact = "9007199254740992";
  return (digits.size() > 1 && digits[0] == '0') || digits.size() > kLargestExact.size() ||
         (digits.size() == kLargestExact.size() && digits > kLargestExact);
}

}  // namespace

const char* scanLongNumber(const char* at, const char* end, char decimalMark, double& value) {
  const fast_float::parse_options options(fast_float::chars_format::general, decimalMark);
  const auto result = fast_float::from_chars_advanced(at, end, value, options);
  return result.ec == std::errc() && std::isfinite(value) ? result.ptr : nullptr;
}

std::optional<SpelledNumber> readNumber(std::string_view cell, char decimalMark) {
  cell = trimmed(cell);
  const std::string narrow = cell.starts_with(kFullWidthLead) ? narrowed(cell) : "";
  if (!narrow.empty()) cell = narrow;
  const bool negative = takeMinus(cell);
  if (!negative) takePrefix(cell, "+");
  std::string plain(takeDigits(cell));
  if (!takeThousands(cell, decimalMark, plain)) return std::nullopt;
  SpelledNumber number{.idLike = cell.empty() && isIdLike(plain)};
  if (takePrefix(cell, {&decimalMark, 1})) (plain += '.') += takeDigits(cell);
  const std::size_t mantissa = plain.size();
  if (takePrefix(cell, "e") || takePrefix(cell, "E")) {
    // 12E3 and 12E4 may be codes, and 1E2 must not merge with 100; programs write a sign or a mark.
    number.idLike = plain.find('.') == std::string::npos && !cell.empty() && isDigit(cell[0]);
    plain += takeMinus(cell) ? "e-" : "e";
    if (plain.back() != '-') takePrefix(cell, "+");
    plain += takeDigits(cell);
  }
  if (!cell.empty() || plain.empty()) return std::nullopt;
  const char* end = plain.data() + plain.size();
  if (scanLongNumber(plain.data(), end, '.', number.value) != end) return std::nullopt;
  number.rounded = mantissa < plain.size() && number.value >= 1e11 &&
                   static_cast<double>(mantissa) < std::log10(number.value) + 1;
  if (negative) number.value = -number.value;
  return number;
}

std::size_t wholeNumberOr(std::string_view text, std::size_t otherwise) {
  std::size_t number = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, number);
  return result.ec == std::errc() && result.ptr == end ? number : otherwise;
}

bool isMissingWord(std::string_view cell) {
  constexpr std::array<std::string_view, 12> kWords = {
      "na", "n/a", "nan", "-nan", "null", "none", "#n/a", "#nv", "#null!", "<na>", "\\n", ".."};
  cell = trimmed(cell);
  if (cell.empty() || cell == "." || cell == "NA") return true;
  if (cell.size() > 6) return false;
  const std::string lower = asciiLower(cell);
  if (lower.size() == 2 && lower[0] == '.' && lower[1] >= 'a' && lower[1] <= 'z') return true;
  return std::find(kWords.begin(), kWords.end(), lower) != kWords.end();
}

bool isTellingWord(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.size() == 2) return cell[0] == '.' && cell[1] != '.' && isMissingWord(cell);
  return cell.size() == 4 && asciiLower(cell) == "none";
}

}  // namespace kinscope
