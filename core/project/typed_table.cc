#include "core/project/typed_table.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

Table typedTable(const TypedSource& typed) {
  if (typed.rows.size() > TypedSource::kMostRows) {
    throw Error("A typed table holds at most {}. Keep larger data in a file.",
                counted(TypedSource::kMostRows, "row"));
  }
  const auto isBlank = [](const std::string& cell) { return trimmed(cell).empty(); };
  std::vector<Column> columns;
  for (std::size_t j = 0; j < typed.columns.size(); ++j) {
    std::vector<std::string> texts;
    std::vector<double> numbers;
    bool numeric = true;
    for (const auto& row : typed.rows) {
      if (std::all_of(row.begin(), row.end(), isBlank)) continue;
      texts.emplace_back(trimmed(row[j]));
      numbers.push_back(parseNumber(row[j]).value_or(kMissing));
      numeric = numeric && (texts.back().empty() || !isMissing(numbers.back()));
    }
    columns.push_back(numeric ? Column::numeric(typed.columns[j], std::move(numbers))
                              : Column::text(typed.columns[j], texts));
  }
  return Table(std::move(columns));
}

}  // namespace kinscope
