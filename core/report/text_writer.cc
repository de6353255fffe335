#include "core/report/text_writer.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/report/column_widths.h"

namespace kinscope {
namespace {

constexpr double kTextGap = 2;

double characters(std::string_view text) { return static_cast<double>(characterCount(text)); }

// Nothing wraps in a terminal, so each column is as wide as its widest cell.
FittedColumns textWidths(const TableGrid& grid, const std::vector<ColumnWidth>& columns) {
  FittedColumns fit;
  for (const ColumnWidth& column : columns) {
    const double stars = grid.centered ? column.tail - column.decimals : 0;
    fit.widths.push_back(column.head + column.tail + stars + kTextGap);
  }
  for (const bool spanning : {false, true}) {
    for (const GridLine& line : grid.lines) {
      forEachCell(line, [&](const GridCell& cell, std::size_t j) {
        if ((cell.span > 1) != spanning) return;
        const double lacking = characters(cell.text) + kTextGap - fit.widthOf(j, cell.span);
        for (std::size_t k = j; lacking > 0 && k < j + cell.span; ++k) {
          fit.widths[k] += std::ceil(lacking / static_cast<double>(cell.span));
        }
      });
    }
  }
  return fit;
}

// Writes `text` so that it starts that many characters into the line.
void placeText(std::string& line, double start, std::string_view text) {
  if (text.empty()) return;
  line.append(static_cast<std::size_t>(std::max(0.0, start - characters(line))), ' ').append(text);
}

}  // namespace

std::string wrapped(std::string_view text, std::string_view lead) {
  constexpr std::size_t kWidth = 100;
  const std::size_t indent = characterCount(lead);
  std::string lines(lead);
  std::size_t used = indent;
  for (const std::string& word : split(text, ' ')) {
    if (used > indent && used + 1 + characterCount(word) > kWidth) {
      lines += "\n" + std::string(indent, ' ');
      used = indent;
    }
    const std::string spaced = used > indent ? " " + word : word;
    lines += spaced;
    used += characterCount(spaced);
  }
  return lines + "\n";
}

std::string plainText(const ReportTable& table) {
  const TableGrid grid = tableGrid(table);
  const std::vector<ColumnWidth> columns = measureColumns(grid, characters, kTextGap);
  const FittedColumns fit = textWidths(grid, columns);
  const auto placeRule = [&](std::string& line, std::size_t first, std::size_t span) {
    const double length = std::max(0.0, fit.widthOf(first, span) - kTextGap);
    placeText(line, fit.widthOf(0, first), std::string(static_cast<std::size_t>(length), '-'));
  };
  std::vector<std::string> lines = {table.title};
  const auto addRule = [&](std::size_t first) {
    placeRule(lines.emplace_back(), first, grid.columns() - first);
  };
  addRule(0);
  for (std::size_t i = 0; i < grid.lines.size(); ++i) {
    const GridLine& line = grid.lines[i];
    if (line.above != GridLine::Rule::None) addRule(line.above == GridLine::Rule::Full ? 0 : 1);
    std::string cells, rules;
    forEachCell(line, [&](const GridCell& cell, std::size_t j) {
      const double width = fit.widthOf(j, cell.span);
      const double spare = width - kTextGap - characters(cell.text);
      double indent = cell.align == GridCell::Align::Left ? 0 : spare;
      if (cell.align == GridCell::Align::Center) indent = spare / 2;
      if (cell.align == GridCell::Align::Point) {
        indent = columns[j].pointIn(width, kTextGap, grid.centered) - kTextGap / 2 -
                 characters(cell.text.substr(0, alignmentPoint(cell.text)));
      }
      placeText(cells, fit.widthOf(0, j) + indent, cell.text);
      if (cell.underlined) placeRule(rules, j, cell.span);
    });
    lines.push_back(cells);
    if (!rules.empty()) lines.push_back(rules);
    if (i + 1 == grid.headLines) addRule(0);
  }
  addRule(0);
  std::string text = join(lines, "\n") + "\n";
  for (const std::string& note : table.notes) text += wrapped(note);
  return text;
}

std::string plainText(const Report& report) {
  std::vector<std::string> blocks(1);
  if (report.simulated) blocks.back() += "Simulated data.\n";
  for (const std::string& warning : report.warnings) blocks.back() += wrapped(warning, "Warning: ");
  for (const Value& value : report.values) {
    if (value.title.empty()) continue;
    blocks.back() += value.title + ": " + formatNumber(value.number, value.format) + "\n";
  }
  for (const ReportTable& table : report.tables) {
    if (!table.microdata) blocks.push_back(plainText(table));
  }
  blocks.emplace_back();
  for (const std::string& note : report.notes) blocks.back() += wrapped(note, "Note: ");
  std::erase(blocks, "");
  return join(blocks, "\n");
}

}  // namespace kinscope
