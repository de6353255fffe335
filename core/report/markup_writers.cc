#include "core/report/markup_writers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/io/csv_writer.h"
#include "core/io/encoding.h"
#include "core/report/column_widths.h"

namespace kinscope {
namespace {

// Margins that bring a number's decimal point into line with its column's.
std::string htmlMargins(const std::string& number, const ColumnWidth& column, bool centered) {
  const std::size_t point = alignmentPoint(number);
  const double tail = widthInEms(number.substr(point));
  const double left = column.head - widthInEms(number.substr(0, point));
  const double right = (centered ? column.decimals : column.tail) - tail;
  const double shift = centered ? right - left : right;
  if (number.empty() || std::abs(shift) < 0.01) return "";
  return fmt::format("padding-{}:{:.2f}em;", shift > 0 ? "right" : "left", 0.6 + std::abs(shift));
}

std::string htmlLine(const TableGrid& grid, std::size_t i,
                     const std::vector<ColumnWidth>& columns) {
  const GridLine& line = grid.lines[i];
  const bool closed = i + 1 == grid.headLines || i + 1 == grid.lines.size();
  std::string html = "<tr>";
  forEachCell(line, [&](const GridCell& cell, std::size_t j) {
    if (j == 0 && line.continues) return;
    const bool tall = j == 0 && grid.isContinued(i);
    const bool point = cell.align == GridCell::Align::Point;
    const bool middle = cell.align == GridCell::Align::Center || (point && grid.centered);
    std::string style = line.continues ? "padding:0 .6em 2px;" : "padding:2px .6em;";
    if (point) style += "white-space:nowrap;" + htmlMargins(cell.text, columns[j], grid.centered);
    if (i == 0 || line.above == GridLine::Rule::Full) style += "border-top:1px solid #000;";
    if (j > 0 && line.above == GridLine::Rule::OverNumbers) style += "border-top:1px solid #999;";
    if (closed || (tall && i + 2 == grid.lines.size())) style += "border-bottom:1px solid #000;";
    std::string text = escapeHtml(cell.text);
    if (line.kind == GridLine::Kind::Panel) text = "<i>" + text + "</i>";
    if (line.kind == GridLine::Kind::Section) text = "<b>" + text + "</b>";
    if (cell.underlined) text = "<div style=\"border-bottom:1px solid #000\">" + text + "</div>";
    html += fmt::format(R"(<{0}{1} align="{2}" style="{3}">{4}</{0}>)",
                        line.kind == GridLine::Kind::Headings ? "th" : "td",
                        cell.span > 1 ? fmt::format(" colspan=\"{}\"", cell.span)
                        : tall        ? " rowspan=\"2\""
                                      : "",
                        middle                                ? "center"
                        : cell.align == GridCell::Align::Left ? "left"
                                                              : "right",
                        style, text);
  });
  return html + "</tr>\n";
}

std::string spreadsheetText(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  // A spreadsheet would strip opening quotes, and then see what follows them.
  return trimmed(text).starts_with('"') ? "'" + text : inertText(text);
}

}  // namespace

std::string xmlCharacters(std::string_view text) {
  std::string allowed = isUtf8(text) ? std::string(text) : repairedUtf8(text);
  for (std::size_t at = 0; at < allowed.size(); ++at) {
    const std::string_view rest = std::string_view(allowed).substr(at);
    if (static_cast<unsigned char>(rest[0]) < ' ' && rest[0] != '\n' && rest[0] != '\t') {
      allowed[at] = ' ';
    } else if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
      allowed[at + 2] = '\xBD';  // the replacement character
    }
  }
  return allowed;
}

std::string escapeHtml(std::string_view text) {
  std::string escaped;
  for (const char c : xmlCharacters(text)) {
    escaped += c == '&'   ? "&amp;"
               : c == '<' ? "&lt;"
               : c == '>' ? "&gt;"
               : c == '"' ? "&quot;"
                          : std::string(1, c);
  }
  return escaped;
}

std::string escapeMarkdown(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view(R"(\`*_[]<>|#&$~!)").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c == '\n' || c == '\r' ? ' ' : c;
  }
  return escaped;
}

std::string htmlTable(const ReportTable& table) {
  const TableGrid grid = tableGrid(table);
  const std::vector<ColumnWidth> columns = measureColumns(grid, widthInEms, 0);
  std::string html = "<p><b>" + escapeHtml(table.title) + "</b></p>\n" +
                     R"(<table cellspacing="0" style="border-collapse:collapse"><thead>)";
  for (std::size_t i = 0; i < grid.lines.size(); ++i) {
    html += htmlLine(grid, i, columns) + (i + 1 == grid.headLines ? "</thead>\n" : "");
  }
  html += "</table>\n";
  if (table.notes.empty()) return html;
  return html + "<p><small>" + escapeHtml(join(table.notes, " ")) + "</small></p>\n";
}

std::string htmlPage(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body {{ font: 15px/1.45 Roboto, Helvetica, Arial, sans-serif; color: #111; background: #fff;
  max-width: 56em; margin: 2em auto; padding: 0 1em }}
h2 {{ margin-top: 2em }}
table {{ font-size: 14px; font-variant-numeric: tabular-nums; display: block; overflow-x: auto }}
td {{ vertical-align: top }}
th {{ vertical-align: bottom }}
nav p {{ margin: .15em 0 }}
nav .exhibit {{ margin-left: 1.5em; font-size: 14px }}
img {{ max-width: 100% }}
figure {{ margin: 1.5em 0; break-inside: avoid }}
small {{ color: #444 }}
.warning {{ border-left: 3px solid #b45309; padding-left: .7em }}
</style></head><body>
{}</body></html>
)",
                     escapeHtml(title), body);
}

std::string markdownTable(const ReportTable& table) {
  const TableGrid grid = tableGrid(flattened(table));
  std::vector<std::string> lines;
  for (const GridLine& line : grid.lines) {
    lines.emplace_back("|");
    for (const GridCell& cell : line.cells) lines.back() += " " + escapeMarkdown(cell.text) + " |";
  }
  std::string rule = "|";
  for (const bool numeric : grid.numeric) {
    rule += !numeric ? " --- |" : table.layout ? " :---: |" : " ---: |";
  }
  lines.insert(lines.begin() + 1, rule);
  const std::string notes = escapeMarkdown(join(table.notes, " "));
  return fmt::format("**{}**\n\n{}\n{}", escapeMarkdown(table.title), join(lines, "\n"),
                     notes.empty() ? "" : "\n" + notes + "\n");
}

std::string tabSeparatedTable(const ReportTable& table) {
  const ReportTable flat = flattened(table);
  std::vector<std::vector<std::string>> lines(flat.rows.size() + 1);
  for (std::size_t j = 0; j < flat.columns.size(); ++j) {
    if (flat.columns[j].title.empty()) continue;
    lines[0].push_back(spreadsheetText(flat.columns[j].title));
    for (std::size_t i = 0; i < flat.rows.size(); ++i) {
      const Cell& cell = flat.rows[i][j];
      lines[i + 1].push_back(cell.isText()                  ? spreadsheetText(cell.label())
                             : std::isfinite(cell.number()) ? exactText(cell.number())
                             : cell.empty()                 ? ""
                                                            : formatNumber(cell.number()));
    }
  }
  std::string text;
  for (const auto& line : lines) text += join(line, "\t") + "\n";
  return text;
}

}  // namespace kinscope
