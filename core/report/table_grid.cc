#include "core/report/table_grid.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {
namespace {

bool holdsNumbers(const ReportTable& table, std::size_t j) {
  const auto isWord = [&](const auto& row) { return row[j].isText(); };
  const auto isNumber = [&](const auto& row) { return !isMissing(row[j].number()); };
  return table.columns[j].format.style == Format::Style::Fixed ||
         std::ranges::any_of(table.rows, isNumber) || std::ranges::none_of(table.rows, isWord);
}

TableGrid plainLayout(const ReportTable& table, const std::vector<std::size_t>& shown) {
  TableGrid grid;
  GridLine head{GridLine::Kind::Headings}, row;
  for (const std::size_t j : shown) {
    const bool numeric = grid.numeric.emplace_back(holdsNumbers(table, j));
    head.cells.push_back(
        {table.columns[j].title, numeric ? GridCell::Align::Right : GridCell::Align::Left});
    row.cells.push_back({"", numeric ? GridCell::Align::Point : GridCell::Align::Left});
  }
  grid.lines.assign(table.rows.size() + 1, row);
  grid.lines.front() = std::move(head);
  return grid;
}

std::vector<std::size_t> titledColumns(const ReportTable& table) {
  std::vector<std::size_t> shown;
  for (std::size_t j = 0; j < table.columns.size(); ++j) {
    if (!table.columns[j].title.empty()) shown.push_back(j);
  }
  return shown;
}

// A layout is void once its table has lost a row or a column.
bool fitsItsLayout(const ReportTable& table) {
  return table.layout && table.layout->columns() == titledColumns(table).size() &&
         std::ranges::count(table.layout->lines, GridLine::Kind::Row, &GridLine::kind) ==
             std::ssize(table.rows);
}

}  // namespace

bool TableGrid::keepsWithNext(std::size_t line) const {
  return isContinued(line) || (line + 1 < lines.size() && lines[line].kind != GridLine::Kind::Row);
}

TableGrid tableGrid(const ReportTable& table) {
  const std::vector<std::size_t> shown = titledColumns(table);
  TableGrid grid = fitsItsLayout(table) ? *table.layout : plainLayout(table, shown);
  auto row = table.rows.begin();
  for (GridLine& line : grid.lines) {
    if (line.kind != GridLine::Kind::Row) continue;
    for (std::size_t j = 0; j < shown.size(); ++j) {
      const Cell& cell = (*row)[shown[j]];
      if (cell.empty() && !grid.numeric[j]) continue;
      line.cells[j].text = trimmed(formatCell(cell, table.columns[shown[j]].format));
    }
    ++row;
  }
  return grid;
}

ReportTable flattened(const ReportTable& table) {
  if (!fitsItsLayout(table)) return table;
  const TableGrid grid = tableGrid(table);
  ReportTable flat{.name = table.name, .title = table.title, .notes = table.notes};
  std::vector<std::vector<std::string>> titles(grid.columns());
  for (std::size_t i = 0; i < grid.lines.size(); ++i) {
    const GridLine& line = grid.lines[i];
    std::vector<Cell> row(grid.columns(), " ");
    forEachCell(line, [&](const GridCell& cell, std::size_t first) {
      if (cell.text.empty()) return;
      row[line.kind == GridLine::Kind::Section ? 0 : first] = cell.text;
      for (std::size_t j = first; i < grid.headLines && j < first + cell.span; ++j) {
        titles[j].push_back(cell.text + (cell.underlined ? ":" : ""));
      }
    });
    if (i >= grid.headLines) flat.rows.push_back(std::move(row));
  }
  for (std::size_t j = 0; j < titles.size(); ++j) {
    flat.columns.push_back({"", titles[j].empty() ? " " : join(titles[j], " "),
                            grid.numeric[j] ? Format::fixed(0) : Format()});
  }
  return flat;
}

std::size_t alignmentPoint(std::string_view number) {
  if (const std::size_t point = number.find('.'); point != std::string_view::npos) return point;
  const std::size_t digit = number.find_last_of("0123456789");
  return digit == std::string_view::npos ? number.size() : digit + 1;
}

}  // namespace kinscope
