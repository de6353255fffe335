#include "core/data/column.h"

#include <chrono>
#include <cmath>
#include <string_view>
#include <unordered_map>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

template <typename T>
std::vector<T> gatherRows(const SharedArray<T>& values, std::span<const Row> rows, T missing) {
  std::vector<T> selected = largeArray<T>(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    selected[i] = rows[i] == Column::kNoRow ? missing : values[rows[i]];
  }
  return selected;
}

}  // namespace

Column::Column(std::string name, ColumnType type, ColumnLabels labels)
    : name_(std::move(name)), type_(type), labels_(std::move(labels)) {}

Column Column::numeric(std::string name, Numbers values, ColumnLabels labels) {
  Column column(std::move(name), ColumnType::Numeric, std::move(labels));
  column.numbers_ = std::move(values);
  return column;
}

Column Column::date(std::string name, Numbers days, ColumnLabels labels) {
  Column column = numeric(std::move(name), std::move(days), std::move(labels));
  column.type_ = ColumnType::Date;
  return column;
}

Column Column::text(std::string name, Categories values, ColumnLabels labels) {
  Column column(std::move(name), ColumnType::Text, std::move(labels));
  column.text_ = std::move(values);
  return column;
}

Column Column::text(std::string name, const std::vector<std::string>& values) {
  std::unordered_map<std::string_view, Code> known;
  std::vector<std::string> labels;
  std::vector<Code> codes(values.size(), kMissingCode);
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (values[row].empty()) continue;
    const auto [entry, added] = known.try_emplace(values[row], static_cast<Code>(labels.size()));
    if (added) labels.push_back(values[row]);
    codes[row] = entry->second;
  }
  return text(std::move(name), Categories{std::move(codes), std::move(labels)});
}

const Numbers& Column::numbers() const {
  if (!isText()) return numbers_;
  for (std::size_t row = 0; row < size(); ++row) {
    if (!missingAt(row) && !parseNumber(text_.labels[text_.codes[row]])) {
      throw Error(
          "{} holds text where a number is needed: row {} is {}. Choose a numeric variable.",
          inQuotes(name_), withCommas(row + 1), inQuotes(textAt(row)));
    }
  }
  throw Error("{} is stored as text, but a number is needed. Choose a numeric variable.",
              inQuotes(name_));
}

std::string Column::textAt(std::size_t row) const {
  if (missingAt(row)) return {};
  if (isText()) return text_.labels[text_.codes[row]];
  return type_ == ColumnType::Date ? dateText(numbers_[row]) : exactText(numbers_[row]);
}

Column Column::renamed(std::string name) const {
  Column column = *this;
  column.name_ = std::move(name);
  return column;
}

Column Column::withLabels(ColumnLabels labels) const {
  Column column = *this;
  column.labels_ = std::move(labels);
  return column;
}

Column Column::withReasons(Categories reasons) const {
  Column column = *this;
  column.reasons_ = std::move(reasons);
  return column;
}

Column Column::select(std::span<const Row> rows) const {
  Column column = *this;
  if (!reasons_.codes.empty())
    column.reasons_.codes = gatherRows(reasons_.codes, rows, kMissingCode);
  if (isText()) {
    column.text_.codes = gatherRows(text_.codes, rows, kMissingCode);
  } else {
    column.numbers_ = gatherRows(numbers_, rows, kMissing);
  }
  return column;
}

Numbers numbersAt(const Numbers& values, std::span<const Row> rows) {
  if (values.empty()) return values;
  return gatherRows(values, rows, kMissing);
}

std::string dateText(double days) {
  namespace chrono = std::chrono;
  constexpr double kCalendarRange = 1e7;  // std::chrono::year ends at 32767
  if (!(std::abs(days) < kCalendarRange)) return exactText(days);
  const chrono::sys_seconds moment{chrono::seconds(std::llround(days * 86400))};
  const chrono::sys_days midnight = chrono::floor<chrono::days>(moment);
  const chrono::year_month_day date(midnight);
  std::string text =
      fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (const auto seconds = (moment - midnight).count(); seconds != 0) {
    text += fmt::format(" {:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
  return text;
}

}  // namespace kinscope
