#include "core/io/column_typing.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <unordered_map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/date_text.h"
#include "core/io/encoding.h"
#include "core/io/missing_codes.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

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
    std::string_view id;
    bool whole = true;
    const Conversion numbers = convert([&](const std::string& label) -> std::optional<double> {
      const std::optional<SpelledNumber> number = readNumber(label, options_.decimalMark);
      if (!number) return std::nullopt;
      if (number->idLike && id.empty()) id = label;
      whole = whole && number->value == std::floor(number->value);
      return number->value;
    });
    if (!options_.type && whole && numbers.readRows > 0) {
      if (id.empty() && isNamedLikeId()) id = strayWithDigit(numbers);
      if (!id.empty()) return asIds(id);
    }
    if (options_.type || numbers.succeeds()) return converted(numbers, ColumnType::Numeric);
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

  // A sentence, if a stray cell would be a number with the other decimal mark.
  std::string clashOfMarks(const Conversion& conversion) const {
    const bool comma = options_.decimalMark == ',';
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      if (!conversion.stray[code] || !readNumber(labels_[code], comma ? '.' : ',')) continue;
      return fmt::format(" The decimal mark of this file is the {}.", comma ? "comma" : "point");
    }
    return {};
  }

  Column converted(const Conversion& conversion, ColumnType type) {
    if (conversion.strayRows > 0) {
      remarks_.warnings.push_back(fmt::format(
          "{} has {} no {}, read as missing: {}.{} Mend the file, declare a missing code, or read "
          "the column as text.",
          name_, counted(conversion.strayRows, "cell that is", "cells that are"),
          type == ColumnType::Date ? "date" : "number", citeStrays(conversion),
          type == ColumnType::Numeric ? clashOfMarks(conversion) : ""));
    }
    const auto make = type == ColumnType::Date ? Column::date : Column::numeric;
    return make(column_.name(), valuesByCode(column_.texts().codes, conversion.values),
                column_.labels());
  }

  bool isNamedLikeId() const {
    const std::string name = asciiLower(column_.name());
    for (const std::string_view word : {"id", "key", "code", "family", "household", "cluster"}) {
      if (name.ends_with(word)) return true;
    }
    return name.starts_with("id_") || name == "father" || name == "mother" || name == "spouse";
  }

  std::string_view strayWithDigit(const Conversion& numbers) const {
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      const std::string& label = labels_[code];
      if (numbers.stray[code] && std::any_of(label.begin(), label.end(), isDigit)) return label;
    }
    return {};
  }

  std::vector<std::string> missingWords() const {
    std::vector<std::string> words;
    std::copy_if(labels_.begin(), labels_.end(), std::back_inserter(words), isMissingWord);
    return words;
  }

  Column asIds(std::string_view example) {
    remarks_.notes.push_back(
        fmt::format("{} is kept as text, so that values such as {} stay as they are written.",
                    name_, inQuotes(example)));
    return withoutCodes(column_, missingWords());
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
        .withLabels({column_.labels().variable, {{0, "FALSE"}, {1, "TRUE"}}});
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
    if (numbers.readRows > numbers.strayRows) {
      (straysAreCodes(numbers) ? remarks_.notes : remarks_.warnings)
          .push_back(fmt::format(
              "{} is read as text, although most of its cells are numbers: {} are not ({}). To use "
              "it "
              "as a number, set its type or declare missing codes in the import options.",
              name_, withCommas(numbers.strayRows), citeStrays(numbers)));
    }
    // Among codes such as F1027, NA is no code. Among names it may be a name.
    const bool codes = std::all_of(labels_.begin(), labels_.end(), [](const std::string& label) {
      return std::any_of(label.begin(), label.end(), isDigit) || isMissingWord(label);
    });
    if (codes) return withoutCodes(column_, missingWords());
    warnOfTwoSpellings();
    bool spreadsheetError = false;
    for (std::size_t code = 0; code < labels_.size(); ++code) {
      const std::string& label = labels_[code];
      spreadsheetError = spreadsheetError || label == "#N/A";
      if (label != "NA" && label != "." && label != "NaN" && label != "N/A") continue;
      remarks_.warnings.push_back(
          fmt::format("{} is text, so {} in {} counts as a value. If it means missing, declare it "
                      "as a missing code in the import options.",
                      name_, inQuotes(label), counted(rowsOf_[code], "row")));
    }
    return spreadsheetError ? withoutCodes(column_, {"#N/A"}) : column_;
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
    return Column::numeric(column.name(), column.numbers(), column.labels());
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
