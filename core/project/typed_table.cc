#include "core/project/typed_table.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/decimal_evidence.h"
#include "core/io/number_text.h"

namespace kinscope {

bool isBlankRow(const std::vector<std::string>& cells) {
  return std::all_of(cells.begin(), cells.end(),
                     [](const std::string& cell) { return trimmed(cell).empty(); });
}

void requireTypedRows(std::size_t rows) {
  if (rows <= TypedSource::kMostRows) return;
  throw Error("A typed table holds at most {}. Keep larger data in a file.",
              counted(TypedSource::kMostRows, "row"));
}

Table typedTable(const TypedSource& typed) {
  requireTypedRows(typed.rows.size());
  DecimalEvidence evidence(typed.columns.size());
  for (const auto& row : typed.rows) {
    for (std::size_t j = 0; j < row.size(); ++j) evidence.add(j, trimmed(row[j]));
  }
  const DecimalEvidence::Verdict verdict = evidence.weigh('\t', typed.columns);
  const char mark = verdict.doubtful.empty() ? verdict.mark : '.';
  std::vector<Column> columns;
  for (std::size_t j = 0; j < typed.columns.size(); ++j) {
    std::vector<std::string> texts;
    std::vector<double> numbers;
    bool numeric = true;
    for (const auto& row : typed.rows) {
      if (isBlankRow(row)) continue;
      texts.emplace_back(trimmed(row[j]));
      numbers.push_back(readNumber(row[j], mark).value_or(SpelledNumber{kMissing}).value);
      numeric = numeric && (isMissingWord(row[j]) || !isMissing(numbers.back()));
    }
    columns.push_back(numeric ? Column::numeric(typed.columns[j], std::move(numbers))
                              : Column::text(typed.columns[j], texts));
  }
  return Table(std::move(columns));
}

}  // namespace kinscope
