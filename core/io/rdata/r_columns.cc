#include "core/io/rdata/r_columns.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "core/base/large_array.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/data/text_pool.h"
#include "core/io/byte_cursor.h"
#include "core/io/encoding.h"
#include "core/io/missing_codes.h"
#include "core/io/stored_values.h"

namespace kinscope::rdata {
namespace {

std::string textAttribute(const File& file, const Object& vector, std::string_view name) {
  const std::vector<std::string> texts = file.strings(vector.attribute(name));
  return texts.empty() ? "" : normalizedText(texts[0]);
}

std::vector<double> firstNumbers(const File& file, const Object& vector, std::size_t count) {
  std::vector<double> numbers = largeArray<double>(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = file.number(vector, i);
  return numbers;
}

std::vector<double> numbersAttribute(const File& file, const Object& vector,
                                     std::string_view name) {
  constexpr std::size_t kMostCodes = 1'000'000;
  const Object* found = vector.attribute(name);
  if (found == nullptr || !found->isNumeric()) return {};
  return firstNumbers(file, *found, std::min(found->length, kMostCodes));
}

Column stringsColumn(const File& file, const Object& vector, std::size_t rows) {
  TextPool pool;
  std::vector<Code> codes;
  codes.reserve(rows);
  file.eachString(vector, rows, [&](std::string_view text) { codes.push_back(pool.add(text)); });
  std::set<std::string> matched;
  return withoutCodes(Column::text("", Categories{std::move(codes), pool.strings()}),
                      file.strings(vector.attribute("na_values")), '.', matched);
}

// An ordered factor keeps its order as numbers with labels, unless its levels are numbers too.
Column factorColumn(const File& file, const Object& vector, std::size_t rows) {
  const std::vector<std::string> levels = file.strings(vector.attribute("levels"));
  std::vector<Code> codes(rows, kMissingCode);
  for (std::size_t row = 0; row < rows; ++row) {
    const double place = file.number(vector, row);
    if (isMissing(place)) continue;
    requireIntact(place >= 1 && place <= static_cast<double>(levels.size()));
    codes[row] = static_cast<Code>(place) - 1;
  }
  const auto isNumber = [](const std::string& level) { return parseNumber(level).has_value(); };
  if (!inherits(file, vector, "ordered")) {
    return relabelled(Column::text("", Categories{std::move(codes), {}}), levels);
  }
  const bool numeric = std::all_of(levels.begin(), levels.end(), isNumber);
  std::vector<double> values(levels.size(), kMissing);
  ColumnLabels labels;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (levels[i].empty()) continue;
    values[i] = numeric ? parseNumber(levels[i]).value_or(kMissing) : static_cast<double>(i + 1);
    if (!numeric) labels.values[values[i]] = normalizedText(levels[i]);
  }
  return Column::numeric("", valuesByCode(codes, values), std::move(labels));
}

Column integer64Column(const File& file, const Object& vector, std::size_t rows) {
  constexpr std::int64_t kAbsent = std::numeric_limits<std::int64_t>::min();
  const auto at = [&](std::size_t row) {
    return static_cast<std::int64_t>(file.bits(vector, row));
  };
  std::vector<double> numbers(rows, kMissing);
  bool exact = true;
  for (std::size_t row = 0; row < rows && exact; ++row) {
    if (at(row) == kAbsent) continue;
    exact = std::abs(at(row)) <= kLargestExactInteger;
    numbers[row] = static_cast<double>(at(row));
  }
  if (exact) return Column::numeric("", std::move(numbers));
  TextPool pool;
  std::vector<Code> codes(rows, kMissingCode);
  for (std::size_t row = 0; row < rows; ++row) {
    if (at(row) != kAbsent) codes[row] = pool.add(std::to_string(at(row)));
  }
  return Column::text("", Categories{std::move(codes), pool.strings()});
}

// haven keeps Stata's .a to .z as a letter within R's NA. Empty for any other value.
std::string missingTag(double value) {
  const auto letter = static_cast<char>(std::bit_cast<std::uint64_t>(value) >> 32);
  const bool tagged = isMissing(value) && letter >= 'A' && letter <= 'z';
  return tagged ? std::string{'.', letter} : "";
}

Column labelledColumn(const File& file, const Object& vector, std::vector<double> numbers) {
  ColumnLabels labels = vector.kind == Object::Kind::Logical ? truthLabels() : ColumnLabels();
  std::map<std::string, std::string> labelOfCode;
  const std::vector<double> coded = numbersAttribute(file, vector, "labels");
  const std::vector<std::string> names =
      file.strings(coded.empty() ? nullptr : vector.attribute("labels")->attribute("names"));
  for (std::size_t i = 0; i < std::min(coded.size(), names.size()); ++i) {
    const std::string name = normalizedText(names[i]);
    if (std::isfinite(coded[i]) && !name.empty()) labels.values[coded[i]] = name;
    labelOfCode[std::isfinite(coded[i]) ? exactText(coded[i]) : missingTag(coded[i])] = name;
  }
  const std::vector<double> declared = numbersAttribute(file, vector, "na_values");
  const std::vector<double> range = numbersAttribute(file, vector, "na_range");
  TextPool reasons;
  std::vector<Code> why;
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    const double value = numbers[row];
    if (!isMissing(value) && std::find(declared.begin(), declared.end(), value) == declared.end() &&
        (range.size() != 2 || value < range[0] || value > range[1])) {
      continue;
    }
    numbers[row] = kMissing;
    const std::string code = isMissing(value) ? missingTag(value) : exactText(value);
    if (code.empty()) continue;
    why.resize(numbers.size(), kMissingCode);
    why[row] = reasons.add(reasonText(code, labelOfCode[code]));
  }
  return Column::numeric("", std::move(numbers), std::move(labels))
      .withReasons({std::move(why), reasons.strings()});
}

ConvertedVector convertValues(const File& file, const Object& vector, std::size_t rows) {
  if (vector.kind == Object::Kind::Strings) return {stringsColumn(file, vector, rows)};
  if (inherits(file, vector, "factor")) return {factorColumn(file, vector, rows)};
  if (vector.kind == Object::Kind::Real && inherits(file, vector, "integer64")) {
    return {integer64Column(file, vector, rows)};
  }
  std::vector<double> numbers = firstNumbers(file, vector, rows);
  std::size_t infinite = 0;
  for (double& number : numbers) {
    if (!std::isinf(number)) continue;
    ++infinite;
    number = kMissing;
  }
  const bool times = inherits(file, vector, "POSIXct");
  if (!times && !inherits(file, vector, "Date")) {
    return {labelledColumn(file, vector, std::move(numbers)), infinite};
  }
  for (double& number : numbers)
    number = isMissing(number) ? kMissing : number / (times ? 86'400 : 1);
  std::string zone = textAttribute(file, vector, "tzone");
  if (zone.empty()) zone = "local time";
  if (!times || zone.ends_with("UTC") || zone.ends_with("GMT")) zone.clear();
  return {Column::date("", std::move(numbers)), infinite, zone};
}

}  // namespace

bool inherits(const File& file, const Object& object, std::string_view name) {
  const std::vector<std::string> classes = file.strings(object.attribute("class"));
  return std::find(classes.begin(), classes.end(), name) != classes.end();
}

ConvertedVector convertVector(const File& file, const Object& vector, std::size_t rows) {
  ConvertedVector converted = convertValues(file, vector, rows);
  converted.column = converted.column.withLabels(
      {textAttribute(file, vector, "label"), converted.column.labels().values});
  return converted;
}

}  // namespace kinscope::rdata
