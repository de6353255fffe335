#include "core/report/markup_writers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/io/csv_writer.h"
#include "core/io/encoding.h"

namespace kinscope {
namespace {

std::string htmlCell(const char* tag, const std::string& text, bool numeric, const char* rules) {
  return fmt::format(R"(<{0} align="{1}" style="padding:2px 8px;{2}{3}">{4}</{0}>)", tag,
                     numeric ? "right" : "left", numeric ? "white-space:nowrap;" : "", rules,
                     escapeHtml(text));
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

std::vector<std::string> paddedCells(const DisplayColumn& column) {
  std::vector<std::string> cells = column.cells;
  if (!column.numeric) return cells;
  // What follows the alignment point, as counts of wide (digits, stars) and narrow characters.
  const auto tailOf = [](const std::string& cell) {
    const std::string_view tail = std::string_view(cell).substr(alignmentPoint(cell));
    const std::size_t narrow =
        std::count_if(tail.begin(), tail.end(), [](char c) { return c == '.' || c == ')'; });
    return std::pair(characterCount(tail) - narrow, narrow);
  };
  std::size_t mostWide = 0;
  std::size_t mostNarrow = 0;
  for (const std::string& cell : cells) {
    mostWide = std::max(mostWide, tailOf(cell).first);
    mostNarrow = std::max(mostNarrow, tailOf(cell).second);
  }
  for (std::string& cell : cells) {
    auto [wide, narrow] = tailOf(cell);
    for (; narrow < mostNarrow; ++narrow) cell += "\u2008";
    for (; wide < mostWide; ++wide) cell += "\u2007";
  }
  return cells;
}

std::string htmlTable(const ReportTable& table) {
  std::vector<DisplayColumn> columns = displayColumns(table);
  std::string html = "<p><b>" + escapeHtml(table.title) + "</b></p>\n" +
                     R"(<table cellspacing="0" style="border-collapse:collapse"><thead><tr>)";
  for (DisplayColumn& column : columns) {
    column.cells = paddedCells(column);
    html += htmlCell("th", column.title, column.numeric,
                     "border-top:1px solid #000;border-bottom:1px solid #000");
  }
  html += "</tr></thead>\n";
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    html += "<tr>";
    for (const DisplayColumn& column : columns) {
      html += htmlCell("td", column.cells[i], column.numeric,
                       i + 1 == table.rows.size() ? "border-bottom:1px solid #000" : "");
    }
    html += "</tr>\n";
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
  std::vector<std::string> lines(table.rows.size() + 2, "|");
  for (const DisplayColumn& column : displayColumns(table)) {
    lines[0] += " " + escapeMarkdown(column.title) + " |";
    lines[1] += column.numeric ? " ---: |" : " --- |";
    for (std::size_t i = 0; i < column.cells.size(); ++i) {
      lines[i + 2] += " " + escapeMarkdown(column.cells[i]) + " |";
    }
  }
  const std::string notes = escapeMarkdown(join(table.notes, " "));
  return fmt::format("**{}**\n\n{}\n{}", escapeMarkdown(table.title), join(lines, "\n"),
                     notes.empty() ? "" : "\n" + notes + "\n");
}

std::string tabSeparatedTable(const ReportTable& table) {
  std::vector<std::vector<std::string>> lines(table.rows.size() + 1);
  for (std::size_t j = 0; j < table.columns.size(); ++j) {
    if (table.columns[j].title.empty()) continue;
    lines[0].push_back(spreadsheetText(table.columns[j].title));
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const Cell& cell = table.rows[i][j];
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
