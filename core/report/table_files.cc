#include "core/report/table_files.h"

#include <cmath>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_writer.h"
#include "core/io/xlsx_writer.h"
#include "core/report/manuscript.h"
#include "core/report/markup_writers.h"
#include "core/report/table_grid.h"

namespace kinscope {
namespace {

std::string htmlTablePage(const ReportTable& table) {
  return htmlPage(table.title, htmlTable(table));
}

std::string docxTable(const ReportTable& table) {
  return docxManuscript({table.title, {table}}, {});
}

// For programs: the names of the JSON result.
std::string csvTable(const ReportTable& table) {
  std::vector<std::string> line;
  for (const ReportColumn& column : table.columns)
    line.push_back(csvQuoted(inertText(column.name)));
  std::string text = join(line, ",") + "\n";
  for (const auto& row : table.rows) {
    line.clear();
    for (const Cell& cell : row) {
      line.push_back(cell.isText()               ? csvQuoted(inertText(trimmed(cell.key())))
                     : cell.empty()              ? ""
                     : std::isinf(cell.number()) ? (cell.number() > 0 ? "Inf" : "-Inf")
                                                 : exactText(cell.number()));
    }
    text += join(line, ",") + "\n";
  }
  // Excel needs the byte-order mark to see that it is UTF-8.
  return characterCount(text) == text.size() ? text : "\xEF\xBB\xBF" + text;
}

// For people: titles and labels. A column with a word or an infinite bound in it is text.
std::string xlsxTable(const ReportTable& laidOut) {
  const ReportTable table = flattened(laidOut);
  ReportTable shown{.rows = std::vector<std::vector<Cell>>(table.rows.size())};
  std::vector<std::string> names;
  for (std::size_t j = 0; j < table.columns.size(); ++j) {
    if (table.columns[j].title.empty()) continue;
    names.push_back(unusedName(table.columns[j].title, names));
    shown.columns.push_back({names.back()});
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const Cell& cell = table.rows[i][j];
      const bool text = cell.isText() || std::isinf(cell.number());
      shown.rows[i].push_back(text ? std::string(trimmed(formatCell(cell, {}))) : cell);
    }
  }
  std::vector<Worksheet> sheets = {{table.title, shown.toData()}};
  if (!table.notes.empty())
    sheets.push_back({"Notes", Table({Column::text("Notes", table.notes)})});
  Progress progress;
  return xlsxBytes(sheets, progress);
}

}  // namespace

const std::vector<TableFormat>& tableFormats() {
  static const std::vector<TableFormat> kFormats = {
      {".tex", "LaTeX", latexTable},    {".docx", "Word", docxTable},
      {".html", "HTML", htmlTablePage}, {".md", "Markdown", markdownTable},
      {".csv", "CSV", csvTable},        {".xlsx", "Excel", xlsxTable}};
  return kFormats;
}

void writeReportTable(const ReportTable& table, const std::filesystem::path& file) {
  const std::string ending = asciiLower(pathText(file.extension()));
  std::vector<std::string> endings;
  for (const TableFormat& format : tableFormats()) {
    if (format.ending == ending) return writeAtomically(file, format.bytes(table));
    endings.push_back(format.ending);
  }
  throw Error("A table is saved as {}, not {}.", listed(endings, "or"), inQuotes(ending));
}

ReportTable markedSimulated(ReportTable table, bool simulated) {
  if (simulated) table.notes.emplace_back("Simulated data.");
  return table;
}

}  // namespace kinscope
