#include "core/io/column_typing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <unordered_map>

#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/date_text.h"
#include "core/io/encoding.h"
#include "core/io/id_spelling.h"
#include "core/io/missing_codes.h"
#include "core/io/name_hints.h"
#include "core/io/number_text.h"
#include "core/io/stored_values.h"

namespace kinscope {
namespace {

bool isNone(const std::string& label) { return label.size() == 4 && isTellingWord(label); }

// One way to read the distinct values of a text column.
struct Conversion {
  std::vector<double> values;  // by code
  std::vector<bool> stray;     // by code: neither read nor a missing word
  std::size_t readRows = 0;
  std::size_t strayRows = 0;

  bool succeeds() const {
    const bool few = 50 * strayRows <= readRows || (strayRows == 1 && readRows >= 2);
    return strayRows == 0 || few;
  }
};

class TextTyper {
 public:
  TextTyper(const Column& column, const TypingOptions& options, Remarks& remarks)
      : column_(column),
        labels_(column.texts().labels),
        name_(inQuotes(column.name())),
        options_(options),
        remarks_(remarks),
        rowsOf_(labels_.size()) {
    for (const Code code : column.texts().codes) {
      if (code != kMissingCode) ++rowsOf_[code];
    }
  }

  Column typed() {
    if (options_.type == ColumnType::Date) return *asDates();
    const Conversion numbers = convert([&](const std::string& label) -> std::optional<double> {
      if (options_.noneIsZero.value_or(false) && isNone(label)) return 0;
      const std::optional<SpelledNumber> number = readNumber(label, options_.decimalMark);
      return number ? std::optional(number->value) : std::nullopt;
    });
    if (!options_.type && numbers.readRows > 0 &&
        keepsItsSpelling(column_, options_.decimalMark, numbers.succeeds(), remarks_)) {
      return withoutTexts(column_, missingWords());
    }
    if (options_.type || numbers.succeeds()) {
      if (!options_.noneIsZero) remarkOnNone(numbers);
      return converted(numbers, ColumnType::Numeric);
    }
    if (std::optional<Column> dates = asDates()) return *dates;
    if (std::optional<Column> truths = asTruthValues()) return *truths;
    return asText(numbers);
  }

 private:
  Conversion convert(const std::function<std::optional<double>(const std::string&)>& read) const {
    Conversion result{std::vector(labels_.size(), kMissing), std::vector(labels_.size(), false)};
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      if (const std::optional<double> value = read(labels_[code])) {
        result.values[code] = *value;
        result.readRows += rowsOf_[code];
      } else if (!isMissingWord(labels_[code])) {
        result.stray[code] = true;
        result.strayRows += rowsOf_[code];
      }
    }
    return result;
  }

  // "row 5 is “ten” and row 9 is “?”"
  std::string citeStrays(const Conversion& conversion) const {
    const SharedArray<Code>& codes = column_.texts().codes;
    std::vector<std::string> cited;
    for (std::size_t row = 0; row < codes.size() && cited.size() < 3; ++row) {
      if (codes[row] == kMissingCode || !conversion.stray[codes[row]]) continue;
      cited.push_back(
          fmt::format("row {} is {}", withCommas(row + 1), inQuotes(labels_[codes[row]])));
    }
    return listed(cited);
  }

  char otherMark() const { return options_.decimalMark == ',' ? '.' : ','; }

  // The rows of stray cells that would be numbers with the other decimal mark.
  std::size_t rowsWithOtherMark(const Conversion& conversion) const {
    std::size_t rows = 0;
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      const std::string& label = labels_[code];
      if (conversion.stray[code] && label.find(otherMark()) != std::string::npos &&
          readNumber(label, otherMark())) {
        rows += rowsOf_[code];
      }
    }
    return rows;
  }

  // Offers the other decimal mark, and returns a sentence on it, if it would mend a stray cell.
  std::string clashOfMarks(const Conversion& conversion) {
    if (rowsWithOtherMark(conversion) == 0) return {};
    remarks_.others.push_back(OtherReading::withDecimalMark(otherMark()));
    return fmt::format(" The decimal mark of this file is the {}.",
                       options_.decimalMark == ',' ? "comma" : "point");
  }

  // In a count that is never 0, None is more likely a 0 than a missing value.
  void remarkOnNone(const Conversion& numbers) {
    const auto* const none = std::find_if(labels_.begin(), labels_.end(), isNone);
    if (none == labels_.end() || numbers.readRows == 0) return;
    const std::string remark =
        fmt::format("In {}, {} in {} was read as missing", name_, inQuotes(*none),
                    counted(rowsOf_[none - labels_.begin()], "row"));
    if (std::any_of(numbers.values.begin(), numbers.values.end(),
                    [](double value) { return value <= 0; })) {
      return remarks_.notes.push_back(remark + ".");
    }
    remarks_.doubt(remark + ", but may mean 0. Choose which in the import options.",
                   OtherReading::setting("Read “None” as 0", &ReadOptions::noneIsZero, true));
  }

  Column converted(const Conversion& conversion, ColumnType type) {
    if (conversion.strayRows > 0) {
      remarks_.doubt(
          fmt::format("{} has {} no {}, read as missing: {}.{} Mend the file, declare a missing "
                      "code, or read the column as text.",
                      name_, counted(conversion.strayRows, "cell that is", "cells that are"),
                      type == ColumnType::Date ? "date" : "number", citeStrays(conversion),
                      type == ColumnType::Numeric ? clashOfMarks(conversion) : ""),
          OtherReading::withType(column_.name(), ColumnType::Text));
    }
    std::vector<std::string> reasons(labels_.size());
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      if (isMissing(conversion.values[code]) &&
          (conversion.stray[code] || isTellingWord(labels_[code]))) {
        reasons[code] = labels_[code];
      }
    }
    const SharedArray<Code>& codes = column_.texts().codes;
    const auto make = type == ColumnType::Date ? Column::date : Column::numeric;
    return withMoreReasons(
        make(column_.name(), valuesByCode(codes, conversion.values), column_.labels())
            .withReasons(column_.reasons()),
        {codes, std::move(reasons)});
  }

  std::vector<std::string> missingWords() const {
    std::vector<std::string> words;
    std::copy_if(labels_.begin(), labels_.end(), std::back_inserter(words), isMissingWord);
    return words;
  }

  std::optional<Column> asDates() {
    const auto inOrder = [&](DateOrder order) {
      return convert([&](const std::string& label) { return readDate(label, order); });
    };
    const Conversion first = inOrder(options_.dateOrder.value_or(DateOrder::DayFirst));
    const Conversion second = options_.dateOrder ? first : inOrder(DateOrder::MonthFirst);
    const Conversion& best = second.readRows > first.readRows ? second : first;
    if (!options_.type && !best.succeeds()) return std::nullopt;
    for (std::size_t code = 0; code < labels_.size() && first.readRows == second.readRows; ++code) {
      if (first.stray[code] == second.stray[code] &&
          !(std::abs(first.values[code] - second.values[code]) > 0))
        continue;
      remarks_.warnings.push_back(
          fmt::format("{} is kept as text: in {} the day or the month may come first. Choose the "
                      "order of dates in the import options.",
                      name_, inQuotes(labels_[code])));
      remarks_.others = {
          OtherReading::setting("Read the day first", &ReadOptions::dateOrder, DateOrder::DayFirst),
          OtherReading::setting("Read the month first", &ReadOptions::dateOrder,
                                DateOrder::MonthFirst)};
      return column_;
    }
    return converted(best, ColumnType::Date);
  }

  // TRUE and FALSE, as R and spreadsheets write them.
  std::optional<Column> asTruthValues() {
    if (labels_.size() > 16) return std::nullopt;
    const Conversion truths = convert([](const std::string& label) -> std::optional<double> {
      const std::string lower = asciiLower(label);
      if (lower != "true" && lower != "false") return std::nullopt;
      return lower == "true";
    });
    if (truths.strayRows > 0) return std::nullopt;
    return converted(truths, ColumnType::Numeric)
        .withLabels({column_.labels().variable, truthLabels().values});
  }

  // As among house numbers: many cells such as 12b or A, and no word.
  bool straysAreCodes(const Conversion& numbers) const {
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      const std::string& label = labels_[code];
      const bool coded = label.size() <= 2 ||
                         (isDigit(label[0]) && label.find_first_of(".,") == std::string::npos);
      if (numbers.stray[code] && !coded) return false;
    }
    return numbers.strayRows >= 100;
  }

  // "yes", "Yes" and "yes." would each become a category.
  void warnOfTwoSpellings() {
    constexpr std::size_t kMostCompared = 2000;
    if (labels_.size() > kMostCompared) return;
    std::unordered_map<std::string, std::size_t> seen;
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      std::string folded = foldedText(labels_[code]);
      if (folded.size() > 2 && folded.back() == '.') folded.pop_back();
      const auto first = seen.try_emplace(std::move(folded), code).first;
      if (first->second == code) continue;
      remarks_.warnings.push_back(
          fmt::format("{} has both {} and {}, which count as different values. If they mean the "
                      "same, compute a column with lower() or recode().",
                      name_, inQuotes(labels_[first->second]), inQuotes(labels_[code])));
      return;
    }
  }

  Column asText(const Conversion& numbers) {
    const bool mostlyNumbers = numbers.readRows > numbers.strayRows;
    if (2 * rowsWithOtherMark(numbers) > numbers.strayRows &&
        (mostlyNumbers || !isNamedLikeId(column_.name()))) {
      remarks_.warnings.push_back(fmt::format(
          "{} is read as text, but would hold numbers with the other decimal mark: {}.{}", name_,
          citeStrays(numbers), clashOfMarks(numbers)));
    } else if (mostlyNumbers) {
      const std::string remark = fmt::format(
          "{} is read as text, although most of its cells are numbers: {} are not ({}). To use it "
          "as a number, set its type or declare missing codes in the import options.",
          name_, withCommas(numbers.strayRows), citeStrays(numbers));
      if (straysAreCodes(numbers)) {
        remarks_.notes.push_back(remark);
      } else {
        remarks_.doubt(remark, OtherReading::withType(column_.name(), ColumnType::Numeric));
      }
    }
    // Among codes such as F1027, NA is no code. Among names it may be a name.
    const bool codes = std::all_of(labels_.begin(), labels_.end(), [](const std::string& label) {
      return std::any_of(label.begin(), label.end(), isDigit) || isMissingWord(label);
    });
    if (codes) return withoutTexts(column_, missingWords());
    warnOfTwoSpellings();
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      const std::string& label = labels_[code];
      if (label != "NA" && label != "." && label != "NaN" && label != "N/A" && label != "NULL")
        continue;
      remarks_.warnings.push_back(
          fmt::format("{} is text, so {} in {} counts as a value. If it means missing, declare it "
                      "as a missing code in the import options.",
                      name_, inQuotes(label), counted(rowsOf_[code], "row")));
    }
    return withoutTexts(column_, {"#N/A", "\\N"});
  }

  const Column& column_;
  const SharedArray<std::string>& labels_;
  std::string name_;
  const TypingOptions& options_;
  Remarks& remarks_;
  std::vector<Row> rowsOf_;
};

}  // namespace

Column typedColumn(const Column& column, const TypingOptions& options, Remarks& remarks) {
  if (options.type == column.type()) return column;
  if (column.isText()) return TextTyper(column, options, remarks).typed();
  if (options.type == ColumnType::Text) return asTextColumn(column);
  if (options.type != ColumnType::Date) {
    return Column::numeric(column.name(), column.numbers(), column.labels())
        .withReasons(column.reasons());
  }
  // Registers write 20240131. Any other number could count from any day.
  std::vector<std::string> spelled;
  const Column text = asTextColumn(column);
  for (const std::string& label : text.texts().labels) {
    spelled.push_back(label.size() != 8 ? label
                                        : fmt::format("{}-{}-{}", label.substr(0, 4),
                                                      label.substr(4, 2), label.substr(6)));
  }
  return TextTyper(relabelled(text, spelled), options, remarks).typed();
}

Column tidiedText(const Column& column) {
  const SharedArray<std::string>& labels = column.texts().labels;
  const auto isTidy = [](const std::string& label) { return normalizedText(label) == label; };
  if (std::all_of(labels.begin(), labels.end(), isTidy)) return column;
  std::vector<std::string> tidy(labels.size());
  std::transform(labels.begin(), labels.end(), tidy.begin(), normalizedText);
  return relabelled(column, tidy);
}

}  // namespace kinscope
