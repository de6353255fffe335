#include "core/io/parquet/values.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/limits.h"
#include "core/io/stored_values.h"

namespace kinscope::parquet {
namespace {

constexpr std::size_t kWidestDecimal = 64;  // bytes

double finiteOrMissing(double value) { return std::isfinite(value) ? value : kMissing; }

// A decimal's digits are a big-endian number in two's complement.
bool isNegative(std::string_view decimal) {
  requireIntact(decimal.size() <= kWidestDecimal);
  return !decimal.empty() && (decimal[0] & 0x80) != 0;
}

double unscaledValue(std::string_view decimal) {
  const bool negative = isNegative(decimal);
  double size = 0;
  for (const char byte : decimal)
    size = 256 * size + static_cast<std::uint8_t>(negative ? ~byte : byte);
  return negative ? -size - 1 : size;
}

std::string unscaledText(std::string_view decimal) {
  const bool negative = isNegative(decimal);
  std::string digits = "0";  // the lowest first
  const auto multiplyAndAdd = [&](int factor, int carry) {
    for (std::size_t i = 0; i < digits.size() || carry > 0; ++i, carry /= 10) {
      if (i == digits.size()) digits += '0';
      carry += factor * (digits[i] - '0');
      digits[i] = static_cast<char>('0' + carry % 10);
    }
  };
  for (const char byte : decimal)
    multiplyAndAdd(256, static_cast<std::uint8_t>(negative ? ~byte : byte));
  if (negative) {
    multiplyAndAdd(1, 1);
    digits += '-';
  }
  return {digits.rbegin(), digits.rend()};
}

double halfFloatValue(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  if (exponent == 31) return kMissing;
  const double size = std::ldexp(static_cast<double>((bits & 1023) + (exponent > 0 ? 1024 : 0)),
                                 std::max(exponent, 1) - 25);
  return bits >> 15 == 0 ? size : -size;
}

double arrayValue(const Field& field, std::string_view array) {
  constexpr double kJulianDayOf1970 = 2'440'588, kNanosecondsPerDay = 86'400e9;
  const OrderedBytes parts{array};
  if (field.meaning == Meaning::HalfFloat) return halfFloatValue(parts.number(0, 2));
  if (field.meaning == Meaning::Decimal) return unscaledValue(array) / field.divisor;
  return static_cast<std::int32_t>(parts.number(8, 4)) - kJulianDayOf1970 +
         static_cast<double>(static_cast<std::int64_t>(parts.number(0, 8))) / kNanosecondsPerDay;
}

std::string hexadecimal(std::string_view bytes, bool asUuid) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (asUuid && i >= 4 && i <= 10 && i % 2 == 0) text += '-';
    text += fmt::format("{:02x}", static_cast<std::uint8_t>(bytes[i]));
  }
  return text;
}

Code arrayCode(const Field& field, std::string_view array, TextPool& pool) {
  if (array.size() > kLongestCell) throwLongCell(field.name);
  if (field.meaning == Meaning::Decimal) return pool.add(unscaledText(array));
  if (field.meaning == Meaning::Uuid) return pool.add(hexadecimal(array, true));
  const auto isPlain = [](char letter) { return letter >= ' ' && letter <= '~'; };
  if (std::all_of(array.begin(), array.end(), isPlain)) return pool.add(array);
  const bool hasZero = array.find('\0') != std::string_view::npos;
  if (!hasZero && isUtf8(array)) return pool.add(array);
  if (field.meaning != Meaning::Text) return pool.add(hexadecimal(array, false));
  std::string text = repairedUtf8(array);
  std::replace(text.begin(), text.end(), '\0', ' ');
  return pool.add(text);
}

template <typename Integer>
void castWords(std::span<const std::uint64_t> words, std::span<double> out) {
  std::transform(words.begin(), words.end(), out.begin(), [](std::uint64_t word) {
    return static_cast<double>(static_cast<Integer>(word));
  });
}

}  // namespace

bool toNumbers(const Field& field, const StoredValues& values, std::span<double> out) {
  const std::span<const std::uint64_t> words = values.words();
  if (field.storage == Storage::Double) {
    std::transform(words.begin(), words.end(), out.begin(),
                   [](std::uint64_t word) { return finiteOrMissing(std::bit_cast<double>(word)); });
    return true;
  }
  if (field.storage == Storage::Float) {
    std::transform(words.begin(), words.end(), out.begin(), [](std::uint64_t word) {
      return finiteOrMissing(asTyped(std::bit_cast<float>(static_cast<std::uint32_t>(word))));
    });
    return true;
  }
  if (field.holdsBytes()) {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = arrayValue(field, values.arrays()[i]);
  } else if (field.meaning == Meaning::Unsigned) {
    (field.width == 8 ? castWords<std::uint64_t> : castWords<std::uint32_t>)(words, out);
  } else {
    (field.width == 8 ? castWords<std::int64_t> : castWords<std::int32_t>)(words, out);
  }
  if (field.divisor != 1 && !field.holdsBytes()) {
    for (double& value : out) value /= field.divisor;
  }
  if (field.divisor != 1 || field.width == 4 || field.meaning == Meaning::Date) return true;
  return std::none_of(out.begin(), out.end(), [](double value) {
    return std::abs(value) >= static_cast<double>(kLargestExactInteger);
  });
}

void toCodes(const Field& field, const StoredValues& values, TextPool& pool, std::span<Code> out) {
  if (field.holdsBytes()) {
    for (std::size_t i = 0; i < out.size(); ++i)
      out[i] = arrayCode(field, values.arrays()[i], pool);
  } else if (field.storage == Storage::Int64 && field.divisor == 1) {
    for (std::size_t i = 0; i < out.size(); ++i) {
      const std::uint64_t word = values.words()[i];
      out[i] = pool.add(field.meaning == Meaning::Unsigned
                            ? std::to_string(word)
                            : std::to_string(static_cast<std::int64_t>(word)));
    }
  } else {  // another file of the folder has longer numbers in this column
    std::vector<double> numbers(out.size());
    toNumbers(field, values, numbers);
    std::transform(numbers.begin(), numbers.end(), out.begin(), [&](double number) {
      return isMissing(number) ? kMissingCode : pool.add(exactText(number));
    });
  }
}

}  // namespace kinscope::parquet
