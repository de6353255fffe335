#include "core/io/totals_row.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/text.h"

namespace kinscope {
namespace {

bool isMarkedAsTotal(const Column& column, std::size_t row) {
  constexpr std::array<std::string_view, 12> kWords = {
      "total",  "totals", "grand total", "sum",       "summe",   "summa",
      "gesamt", "totaal", "totale",      "insgesamt", "average", "mean"};
  if (!column.isText() || column.missingAt(row)) return false;
  std::string word = asciiLower(column.textAt(row));
  if (word.ends_with(':')) word.pop_back();
  const SharedArray<Code>& codes = column.texts().codes;
  return std::find(kWords.begin(), kWords.end(), word) != kWords.end() &&
         std::count(codes.begin(), codes.end(), codes[row]) == 1;
}

// How many values add up to the one in `row`; 0 if the others do not.
std::size_t termsOfSum(const Numbers& values, std::size_t row) {
  const double total = values[row];
  if (isMissing(total) || total == 0) return 0;
  double sum = 0;
  std::size_t terms = 0;
  bool rounded = false, negative = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i == row || isMissing(values[i]) || values[i] == 0) continue;
    sum += values[i];
    ++terms;
    rounded = rounded || values[i] != std::floor(values[i]);
    negative = negative || values[i] < 0;
    if (std::abs(sum) > 10 * std::abs(total)) return 0;  // so ordinary data cost next to nothing
  }
  // With both signs, any value may equal the sum by chance.
  if (negative && !rounded) return 0;
  const double tolerance = rounded && !negative ? 1e-3 : 1e-9;
  return std::abs(sum - total) <= tolerance * std::abs(total) ? terms : 0;
}

// How the row shows that it is a total, or nothing.
std::string signOfTotal(const Table& table, std::size_t row) {
  const std::vector<Column>& columns = table.columns();
  std::vector<std::string> summed;
  std::size_t mostTerms = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (j < 2 && isMarkedAsTotal(columns[j], row)) {
      return "is marked " + inQuotes(columns[j].textAt(row));
    }
    if (columns[j].type() != ColumnType::Numeric) continue;
    const std::size_t terms = termsOfSum(columns[j].numbers(), row);
    if (terms >= 3) summed.push_back(inQuotes(columns[j].name()));
    mostTerms = std::max(mostTerms, terms);
  }
  if (summed.empty() || (summed.size() == 1 && mostTerms < 6 && !columns[0].missingAt(row))) {
    return {};
  }
  return "holds the sum of the other rows in " + listed(summed, "and", 3);
}

}  // namespace

void warnOfTotals(const Table& table, const ReadOptions& detected, Remarks& remarks) {
  if (table.rows() < 3) return;
  const auto warn = [&](std::size_t row, const std::string& which, const auto field,
                        std::size_t value) {
    const std::string sign = signOfTotal(table, row);
    if (sign.empty()) return;
    remarks.doubt(fmt::format("The {} row {}. If it is a row of totals, leave it out in the import "
                              "options.",
                              which, sign),
                  OtherReading::setting(fmt::format("Leave out the {} row", which), field, value));
  };
  warn(0, "first", &ReadOptions::dataRow, detected.dataRow.value_or(0) + 1);
  warn(table.rows() - 1, "last", &ReadOptions::footerRows, detected.footerRows.value_or(0) + 1);
}

}  // namespace kinscope
