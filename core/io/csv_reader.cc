#include "core/io/csv_reader.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/column_choices.h"
#include "core/io/csv_body.h"
#include "core/io/csv_layout.h"
#include "core/io/csv_quoting.h"
#include "core/io/totals_row.h"

namespace kinscope {
namespace {

// One mark for the whole file. If the first rows do not settle it, all the others are asked.
char chooseDecimalMark(std::string_view text, const std::vector<std::string>& names,
                       CsvLayout& layout, CsvBody& body, Progress& progress) {
  DecimalEvidence::Verdict verdict = layout.decimals.weigh(layout.separator, names);
  const auto occurs = [&](char letter) {
    return text.find(letter, layout.bodyOffset) != std::string_view::npos;
  };
  if (!verdict.settled && (layout.separator == ',' ? occurs('"') : occurs(',') || occurs('.'))) {
    verdict = body.decimalEvidence(progress).weigh(layout.separator, names);
  }
  const char other = verdict.mark == ',' ? '.' : ',';
  const auto read = readNumber(verdict.doubtful, verdict.mark);
  const auto otherwise = readNumber(verdict.doubtful, other);
  if (read && otherwise) {
    layout.remarks.doubt(
        fmt::format("The decimal mark is ambiguous: {} was read as {}, but could be {}. Choose the "
                    "decimal mark in the import options.",
                    inQuotes(verdict.doubtful), exactText(read->value),
                    exactText(otherwise->value)),
        OtherReading::withDecimalMark(other));
  } else if (verdict.mayBeLists) {
    layout.remarks.doubt(
        "Cells such as 1,2 were read as numbers with a decimal comma, but may be lists of answers. "
        "Choose the decimal mark in the import options.",
        OtherReading::withDecimalMark(other));
  }
  return verdict.mark;
}

// Reads as numbers what looks numeric, and then as text whatever turned out not to be.
CsvBody::Cells readCells(const CsvLayout& layout, const ColumnChoices& choices, char decimalMark,
                         CsvBody& body, Progress& progress) {
  using Mode = CsvBody::Mode;
  std::vector<Mode> modes(layout.fields.size(), Mode::Skip);
  for (std::size_t j = 0; j < modes.size(); ++j) {
    if (!choices.loads(j)) continue;
    const CsvLayout::Field& field = layout.fields[j];
    const bool numeric =
        field.looksNumeric && !field.mayHoldIds && choices.type(j) != ColumnType::Text;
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

void remarkOnRecords(std::string_view text, const CsvBody::Cells& cells, std::size_t rows,
                     const ReadOptions& options, Remarks& remarks) {
  if (cells.emptyRecords > 0) {
    remarks.notes.push_back(fmt::format("Skipped {}.", counted(cells.emptyRecords, "empty line")));
  }
  const auto cite = [&](const CsvBody::Found& found, std::string_view comparison) {
    return fmt::format("Line {} has {} cells than the header, as {} in all.",
                       withCommas(lineAt(text, found.first)), comparison,
                       counted(found.count, "line does", "lines do"));
  };
  if (cells.longRecords.count > 0 && 2 * cells.longRecords.count < rows) {
    remarks.warnings.push_back(cite(cells.longRecords, "more") +
                               " The extra cells are empty and were ignored; check that no cell "
                               "has slipped into the next column.");
  }
  if (cells.shortRecords.count > 0) {
    const std::string remark = cite(cells.shortRecords, "fewer") + " Their last cells are missing.";
    if (options.padShortRows) return remarks.notes.push_back(remark);
    remarks.doubt(remark + " Check that no cell has slipped into the column before.",
                  OtherReading::setting("Accept short rows", &ReadOptions::padShortRows, true));
  }
}

struct Attempt {
  Reading reading;
  CsvBody::Swallowing swallowing;
  bool hasShortRows = false;
};

Attempt readWithQuoting(std::string_view text, const ReadOptions& options, Quoting quoting,
                        Progress& progress, std::size_t enoughRows) {
  CsvLayout layout = detectLayout(text, options, quoting);
  CsvBody body(text, layout, enoughRows);
  std::vector<std::string> header;
  for (const CsvLayout::Field& field : layout.fields) header.push_back(field.name);
  Attempt attempt{{.detected = options}};
  ReadOptions& detected = attempt.reading.detected;
  detected.separator = layout.separator;
  detected.quoting = quoting;
  detected.padShortRows = layout.padsShortRows;
  detected.headerRow = layout.headerRow;
  detected.dataRow = layout.dataRow;
  detected.footerRows = layout.footer.lines;
  const char mark = options.decimalMark ? *options.decimalMark
                                        : chooseDecimalMark(text, header, layout, body, progress);
  detected.decimalMark = mark;

  const ColumnChoices choices(header, detected);
  CsvBody::Cells cells = readCells(layout, choices, mark, body, progress);
  if (cells.spansLines && !options.quoting) attempt.swallowing = body.findSwallowedRows(progress);
  attempt.hasShortRows = cells.shortRecords.count > 0;
  for (std::size_t j = 0; j < header.size(); ++j) {
    std::optional<Column>& column = cells.columns[j];
    // Separators at the ends of the lines, or the margin of a spreadsheet.
    const bool margin = header[j].empty() && (layout.headerRow > 0 || j >= layout.requiredCells);
    if (column && margin && isAllMissing(*column)) column.reset();
  }
  Table& table = attempt.reading.table;
  table = choices.apply(std::move(cells.columns), TextCells::Untyped);
  if (table.rows() == 0) throw Error("It has a header but no rows of data.");
  Remarks& remarks = layout.remarks;
  remarkOnRecords(text, cells, table.rows(), options, remarks);
  if (!options.footerRows || *options.footerRows > 0) warnOfTotals(table, detected, remarks);
  if (mark == ',') remarks.notes.emplace_back("Numbers were read with a decimal comma.");
  if (quoting == Quoting::Backslash)
    remarks.notes.emplace_back("Backslashes were read as escapes.");
  remarks.prependTo(table);
  return attempt;
}

void warnOfQuotes(const std::string& warning, Quoting other, Table& table) {
  Remarks remarks;
  remarks.doubt(warning + " Choose how quotes are read in the import options.",
                OtherReading::setting(other == Quoting::Loose ? "Read stray quotes as letters"
                                                              : "Let quotes span lines",
                                      &ReadOptions::quoting, other));
  remarks.prependTo(table);
}

}  // namespace

Reading readDelimited(std::string_view text, const ReadOptions& options, Progress& progress,
                      std::size_t enoughRows) {
  const auto read = [&](Quoting quoting) {
    return readWithQuoting(text, options, quoting, progress, enoughRows);
  };
  if (options.quoting) return read(*options.quoting).reading;
  const auto tryToRead = [&](Quoting quoting) -> std::optional<Reading> {
    try {
      return read(quoting).reading;
    } catch (const Error&) {
      return std::nullopt;
    }
  };
  const auto withDittoMarks = [&]() -> std::optional<Reading> {
    const std::optional<std::size_t> quote = firstLoneQuote(text);
    std::optional<Reading> loose = quote ? tryToRead(Quoting::Loose) : std::nullopt;
    if (!quote || !loose) return std::nullopt;
    warnOfQuotes(fmt::format("A quote stands alone in line {}, as a ditto mark does. Such quotes "
                             "were read as values, and do not repeat the cell above.",
                             withCommas(lineAt(text, *quote))),
                 Quoting::Doubled, loose->table);
    return loose;
  };

  if (escapesQuotes(enoughRows < kAllRows ? text.substr(0, 1 << 22) : text)) {
    if (std::optional<Reading> escaped = tryToRead(Quoting::Backslash)) return *escaped;
  }
  Attempt usual;
  try {
    usual = read(Quoting::Doubled);
  } catch (const Error&) {
    std::optional<Reading> other =
        escapesSeparators(text) ? tryToRead(Quoting::Backslash) : std::nullopt;
    if (!other) other = withDittoMarks();
    if (other) return *other;
    throw;
  }
  const CsvBody::Found& swallowed = usual.swallowing.records;
  if (swallowed.count > 0 ? usual.swallowing.dittoMarks : usual.hasShortRows) {
    if (std::optional<Reading> loose = withDittoMarks()) return *loose;
  }
  if (swallowed.count > 0) {
    warnOfQuotes(
        fmt::format("A quote in line {} joins lines that look like rows of their own, as "
                    "happens in {} in all.",
                    withCommas(lineAt(text, swallowed.first)), counted(swallowed.count, "place")),
        Quoting::Loose, usual.reading.table);
  }
  return usual.reading;
}

}  // namespace kinscope
