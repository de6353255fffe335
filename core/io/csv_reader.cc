#include "core/io/csv_reader.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/column_choices.h"
#include "core/io/csv_body.h"
#include "core/io/csv_layout.h"

namespace kinscope {
namespace {

// One mark for the whole file. If the first rows do not tell, all the others are asked.
char chooseDecimalMark(std::string_view text, CsvLayout& layout, CsvBody& body,
                       Progress& progress) {
  DecimalEvidence evidence = layout.decimals;
  const auto occurs = [&](char letter) {
    return text.find(letter, layout.bodyOffset) != std::string_view::npos;
  };
  if (!evidence.decisive() &&
      (layout.separator == ',' ? occurs('"') : occurs(',') || occurs('.'))) {
    evidence = body.decimalEvidence(progress);
  }
  if (evidence.decisive()) return evidence.comma > evidence.point ? ',' : '.';
  if (evidence.ambiguous.empty()) return '.';
  const bool hasComma = evidence.ambiguous.find(',') != std::string::npos;
  const char mark = hasComma && layout.separator != ',' ? ',' : '.';
  if (hasComma || layout.separator != ',') {
    layout.warnings.push_back(fmt::format(
        "The decimal mark is ambiguous: {} was read as {}, but could be {}. Choose the decimal "
        "mark in the import options.",
        inQuotes(evidence.ambiguous), exactText(readNumber(evidence.ambiguous, mark)->value),
        exactText(readNumber(evidence.ambiguous, mark == ',' ? '.' : ',')->value)));
  }
  return mark;
}

// Reads as numbers what looks numeric, and then as text whatever turned out not to be.
CsvBody::Cells readCells(const CsvLayout& layout, const ColumnChoices& choices, char decimalMark,
                         CsvBody& body, Progress& progress) {
  using Mode = CsvBody::Mode;
  std::vector<Mode> modes(layout.fields.size(), Mode::Skip);
  for (std::size_t j = 0; j < modes.size(); ++j) {
    if (!choices.loads(j)) continue;
    const bool numeric = layout.fields[j].looksNumeric && choices.type(j) != ColumnType::Text;
    modes[j] = numeric ? Mode::Numbers : Mode::Text;
  }
  CsvBody::Cells cells = body.read(modes, decimalMark, progress);
  for (std::size_t j = 0; j < modes.size(); ++j) {
    modes[j] = choices.loads(j) && !cells.columns[j] ? Mode::Text : Mode::Skip;
  }
  if (std::find(modes.begin(), modes.end(), Mode::Text) == modes.end()) return cells;
  const CsvBody::Cells again = body.read(modes, decimalMark, progress);
  for (std::size_t j = 0; j < modes.size(); ++j) {
    if (modes[j] == Mode::Text) cells.columns[j] = again.columns[j];
  }
  return cells;
}

bool isAllMissing(const Column& column) {
  for (std::size_t row = 0; row < column.size(); ++row) {
    if (!column.missingAt(row)) return false;
  }
  return true;
}

void warnOfTotals(const Column& column, std::vector<std::string>& warnings) {
  if (!column.isText() || column.size() < 3) return;
  const std::string last = column.textAt(column.size() - 1);
  const std::vector<std::string> totals = {"total", "totals", "total:", "grand total", "sum",
                                           "summe", "summa",  "gesamt", "totaal",      "totale"};
  const SharedArray<Code>& codes = column.texts().codes;
  if (std::find(totals.begin(), totals.end(), asciiLower(last)) == totals.end() ||
      std::count(codes.begin(), codes.end(), codes[codes.size() - 1]) > 1) {
    return;
  }
  warnings.push_back(
      fmt::format("The last row, {}, is marked {}. If it is a row of totals, filter it out with "
                  "_n < _N.",
                  withCommas(column.size()), inQuotes(last)));
}

}  // namespace

Reading readDelimited(std::string_view text, const ReadOptions& options, Progress& progress,
                      std::size_t enoughRows) {
  CsvLayout layout = detectLayout(text, options);
  CsvBody body(text, layout, enoughRows);
  Reading reading{.detected = options};
  reading.detected.separator = layout.separator;
  reading.detected.headerRow = layout.headerRow;
  const char mark =
      options.decimalMark ? *options.decimalMark : chooseDecimalMark(text, layout, body, progress);
  reading.detected.decimalMark = mark;

  std::vector<std::string> header;
  for (const CsvLayout::Field& field : layout.fields) header.push_back(field.name);
  const ColumnChoices choices(header, reading.detected);
  CsvBody::Cells cells = readCells(layout, choices, mark, body, progress);

  for (std::size_t j = 0; j < header.size(); ++j) {
    std::optional<Column>& column = cells.columns[j];
    // Separators at the ends of the lines, or the margin of a spreadsheet.
    const bool margin = header[j].empty() && (layout.headerRow > 0 || j >= layout.requiredCells);
    if (column && margin && isAllMissing(*column)) column.reset();
    if (column && j < 2) warnOfTotals(*column, layout.warnings);
  }
  Table& table = reading.table;
  table = choices.apply(std::move(cells.columns), TextCells::Untyped);
  if (table.rows() == 0) throw Error("It has a header but no rows of data.");
  if (cells.emptyRecords > 0) {
    layout.notes.push_back(fmt::format("Skipped {}.", counted(cells.emptyRecords, "empty line")));
  }
  if (mark == ',') layout.notes.emplace_back("Numbers were read with a decimal comma.");
  if (cells.longRecords > 0 && 2 * cells.longRecords < table.rows()) {
    layout.warnings.push_back(fmt::format(
        "Line {} has more cells than the header, as {} in all. The extra cells are empty and were "
        "ignored; check that no cell has slipped into the next column.",
        withCommas(lineAt(text, cells.firstLongRecord)),
        counted(cells.longRecords, "line does", "lines do")));
  }
  table.notes.insert(table.notes.begin(), layout.notes.begin(), layout.notes.end());
  table.warnings.insert(table.warnings.begin(), layout.warnings.begin(), layout.warnings.end());
  return reading;
}

}  // namespace kinscope
