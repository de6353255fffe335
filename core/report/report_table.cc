#include "core/report/report_table.h"

#include <algorithm>
#include <stdexcept>

#include "core/base/text.h"

namespace kinscope {

void ReportTable::add(std::vector<Cell> row, const Basis& behind) {
  if (row.size() != columns.size()) {
    throw std::logic_error("A row of the table " + name + " has the wrong number of cells.");
  }
  if (behind.declared()) {
    for (Cell& cell : row) cell = cell.restingOn(behind);
  }
  rows.push_back(std::move(row));
}

std::size_t ReportTable::columnIndex(std::string_view column) const {
  return std::find_if(columns.begin(), columns.end(),
                      [&](const ReportColumn& other) { return other.name == column; }) -
         columns.begin();
}

Table ReportTable::toData() const {
  if (data) return *data;
  std::vector<Column> made;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const ColumnLabels labels{.variable = columns[j].title};
    if (std::any_of(rows.begin(), rows.end(), [&](const auto& row) { return row[j].isText(); })) {
      std::vector<std::string> texts(rows.size());
      std::transform(rows.begin(), rows.end(), texts.begin(), [&](const auto& row) {
        return row[j].isText() || row[j].empty() ? row[j].key() : exactText(row[j].number());
      });
      made.push_back(Column::text(columns[j].name, texts).withLabels(labels));
    } else {
      std::vector<double> numbers(rows.size());
      std::transform(rows.begin(), rows.end(), numbers.begin(), [&](const auto& row) {
        return std::abs(row[j].number()) < kInfinity ? row[j].number() : kMissing;
      });
      made.push_back(Column::numeric(columns[j].name, std::move(numbers), labels));
    }
  }
  Table table(std::move(made));
  table.setOrigin(origin);
  return table;
}

}  // namespace kinscope
