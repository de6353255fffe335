#include "core/io/missing_codes.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/data/id_references.h"
#include "core/data/recode.h"
#include "core/io/date_text.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

double numberOfCode(const std::string& code, ColumnType type, char decimalMark) {
  if (type == ColumnType::Date) return readDate(code, DateOrder::DayFirst).value_or(kMissing);
  if (const std::optional<double> number = parseNumber(code)) return *number;
  const std::optional<SpelledNumber> spelled = readNumber(code, decimalMark);
  return spelled ? spelled->value : kMissing;
}

Column withoutTextCodes(const Column& column, const std::vector<std::string>& codes,
                        std::set<std::string>& matched) {
  std::vector<std::string> labels(column.texts().labels.begin(), column.texts().labels.end());
  std::vector<std::string> reasons(labels.size());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    for (const std::string& code : codes) {
      if (code != labels[i] && code != withoutLeadingZeros(labels[i])) continue;
      matched.insert(code);
      reasons[i] = code;
    }
    if (!reasons[i].empty()) labels[i].clear();
  }
  return withMoreReasons(relabelled(column, labels), {column.texts().codes, std::move(reasons)});
}

}  // namespace

Column withoutTexts(const Column& column, const std::vector<std::string>& texts) {
  const SharedArray<std::string>& before = column.texts().labels;
  const auto isListed = [&](const std::string& label) {
    return std::find(texts.begin(), texts.end(), label) != texts.end();
  };
  if (std::none_of(before.begin(), before.end(), isListed)) return column;
  std::vector<std::string> labels(before.begin(), before.end());
  std::replace_if(labels.begin(), labels.end(), isListed, "");
  return relabelled(column, labels);
}

Column withoutCodes(const Column& column, const std::vector<std::string>& codes, char decimalMark,
                    std::set<std::string>& matched) {
  if (codes.empty()) return column;
  if (column.isText()) return withoutTextCodes(column, codes, matched);
  std::vector<double> numbers;
  numbers.reserve(codes.size());
  for (const std::string& code : codes) {
    numbers.push_back(numberOfCode(code, column.type(), decimalMark));
  }
  const Numbers& before = column.numbers();
  if (std::find_first_of(before.begin(), before.end(), numbers.begin(), numbers.end()) ==
      before.end()) {
    return column;
  }
  std::vector<double> values(before.begin(), before.end());
  std::vector<Code> why(values.size(), kMissingCode);
  std::vector<std::string> reasons(codes.size());
  for (std::size_t row = 0; row < values.size(); ++row) {
    const auto found = std::find(numbers.begin(), numbers.end(), values[row]);
    if (found == numbers.end()) continue;
    why[row] = static_cast<Code>(found - numbers.begin());
    values[row] = kMissing;
    if (!reasons[why[row]].empty()) continue;
    const auto label = column.labels().values.find(*found);
    reasons[why[row]] =
        reasonText(column.textAt(row), label == column.labels().values.end() ? "" : label->second);
    for (std::size_t i = 0; i < codes.size(); ++i) {
      if (numbers[i] == *found) matched.insert(codes[i]);
    }
  }
  return withMoreReasons(withNumbers(column, std::move(values)),
                         {std::move(why), std::move(reasons)});
}

std::string reasonText(const std::string& code, const std::string& label) {
  return label.empty() ? code : fmt::format("{} ({})", label, code);
}

}  // namespace kinscope
