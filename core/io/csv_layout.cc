#include "core/io/csv_layout.h"

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_header.h"
#include "core/io/id_spelling.h"
#include "core/io/limits.h"
#include "core/io/name_hints.h"

namespace kinscope {
namespace {

// Words in place of all the numbers, or of some, with nothing beside them.
bool holdsUnits(const SampledRecord& record, const DataShape& shape) {
  const std::size_t words = shape.count(record, CellKind::Word);
  return (words >= 2 && shape.count(record, CellKind::Value) == 0 &&
          2 * words > shape.valueColumns.size()) ||
         (words >= 1 && words == record.filled() && shape.usedColumns > 2);
}

// The number of records below the header that are not yet data.
std::size_t skipUnits(std::string_view text, SampledRecords body, const DataShape& shape,
                      Remarks& remarks) {
  constexpr std::size_t kMost = 4;
  std::size_t count = 0;
  while (count < kMost && count + 3 <= body.size() && holdsUnits(body[count], shape)) ++count;
  if (count == 0 || holdsUnits(body[count], shape)) return 0;
  std::string lines = fmt::format("line {}", lineAt(text, body[0].begin));
  if (count > 1) lines += fmt::format(" to line {}", lineAt(text, body[count - 1].begin));
  remarks.doubt(fmt::format("Skipped {}, below the header, for having only words where the other "
                            "rows have numbers.",
                            lines),
                OtherReading::setting("Keep " + lines, &ReadOptions::dataRow, body[0].row));
  return count;
}

std::size_t skipToRow(SampledRecords body, std::size_t row, Remarks& remarks) {
  const auto first = std::find_if(body.begin(), body.end(),
                                  [&](const SampledRecord& record) { return record.row >= row; });
  if (first == body.end()) {
    throw Error("Row {} is too far down to be the first row of data. Choose another row.", row);
  }
  const std::size_t count = first - body.begin();
  if (count > 0)
    remarks.notes.push_back(fmt::format("Skipped {} above the data.", counted(count, "row")));
  return count;
}

// R's write.table() leaves the column of row names without a name.
void nameFields(const SampledRecord& header, SampledRecords body, std::optional<bool> rowNames,
                CsvLayout& layout) {
  for (const SampledCell& cell : header.cells) {
    layout.fields.push_back({std::string(trimmed(cell.text))});
  }
  std::set<std::string_view> names;
  bool quoted = true, counting = true;
  for (const SampledRecord& record : body) {
    if (record.cells.size() != header.cells.size() + 1) return;
    names.insert(record.cells[0].text);
    quoted = quoted && record.cells[0].quoted;
    counting = counting && record.cells[0].text == std::to_string(names.size());
  }
  if (countKind(body, header.cells.size(), CellKind::Empty) == body.size()) return;
  if (!rowNames && (names.size() < body.size() || (!quoted && body.size() < 3))) return;
  if (!rowNames.value_or(true)) {
    layout.fields.emplace_back();
    return;
  }
  layout.fields.insert(layout.fields.begin(), {"row"});
  const std::string remark =
      "The header is one name short, so the first column was read as row names, as R writes them.";
  // With commas, the extra cell may also be the decimals of a number.
  if (rowNames || quoted || (counting && layout.separator != ',')) {
    return layout.remarks.notes.push_back(remark);
  }
  layout.remarks.doubt(
      remark + " Check that each name is above its own column.",
      OtherReading::setting("Leave the last column unnamed", &ReadOptions::rowNames, false));
}

// Some programs end a row at its last value. Then many rows are short, and none ends in a
// separator.
bool omitsEmptyEnds(SampledRecords body, const CsvLayout& layout) {
  std::size_t cut = 0;
  for (const SampledRecord& record : body) {
    if (record.cells.back().kind == CellKind::Empty) return false;
    cut += record.cells.size() < layout.requiredCells;
  }
  return layout.separator != ' ' && cut >= 3 && cut < body.size() && 20 * cut >= body.size();
}

void describeFields(SampledRecords body, bool named, CsvLayout& layout) {
  layout.decimals = DecimalEvidence(layout.fields.size());
  for (std::size_t column = 0; column < layout.fields.size(); ++column) {
    CsvLayout::Field& field = layout.fields[column];
    std::size_t quotedWords = 0, dotted = 0;
    for (const SampledRecord& record : body) {
      if (record.kind(column) == CellKind::Empty) continue;
      const SampledCell& cell = record.cells[column];
      layout.decimals.add(column, cell.text);
      quotedWords += cell.kind == CellKind::Word && cell.quoted;
      dotted += mayBeDottedId(cell.text);
    }
    const std::size_t words = countKind(body, column, CellKind::Word);
    field.looksNumeric = words == 0;
    field.mayHoldIds = dotted > 0 && (dotted == countKind(body, column, CellKind::Value) ||
                                      isNamedLikeId(field.name));
    field.quotesText = words > 0 && quotedWords == words;
    const bool used = countKind(body, column, CellKind::Empty) < body.size();
    if (!field.name.empty() || (used && !named)) layout.requiredCells = column + 1;
  }
}

std::string skippedAbove(std::string_view text, const SampledRecord& first) {
  const std::string_view above = trimmed(text.substr(0, first.begin));
  const std::string_view line = trimmed(above.substr(0, nextLineStart(above, 0)));
  return fmt::format("Skipped {} above the table{}.", counted(first.row - 1, "line"),
                     line.find_first_not_of(",;|\t\" ") == std::string_view::npos
                         ? ""
                         : ", starting with " + inQuotes(line));
}

void remarkOnHeader(const HeaderGuess& guess, std::size_t row, Remarks& remarks) {
  if (guess.isHeader && guess.doubtful) {
    remarks.doubt(fmt::format("Row {} was read as the header, but may be data. Choose the header "
                              "row in the import options.",
                              row),
                  OtherReading::setting("Read with no header", &ReadOptions::headerRow, 0));
  } else if (guess.doubtful) {
    remarks.doubt(fmt::format("Row {} was read as data, so the columns are named v1, v2 and so on. "
                              "It may be the header: choose the header row in the import options.",
                              row),
                  OtherReading::setting(fmt::format("Use row {} as the header", row),
                                        &ReadOptions::headerRow, row));
  } else if (!guess.isHeader) {
    remarks.notes.emplace_back(
        "The first row looks like data, not names, so the columns are named v1, v2 and so on. "
        "If it is a header, choose it in the import options.");
  }
}

CsvSample sampleOfTable(std::string_view text, const ReadOptions& options, CsvLayout& layout) {
  const std::size_t chosenRow = options.headerRow.value_or(0);
  CsvSample sample = sampleCsv(text, options.separator, layout.quoting, chosenRow);
  if (sample.fault && sample.records.size() < 2) sample.fault->report(text);
  if (chosenRow > 0 && (sample.records.empty() || sample.records[0].row != chosenRow)) {
    throw Error("Row {} is empty, so it cannot be the header. Choose another row.", chosenRow);
  }
  if (sample.records.empty()) throw Error("It is empty: there is no table in it.");
  requireTableSize(0, sample.width);
  layout.footer = findFooter(text, sample, options.footerRows, layout.remarks);
  std::erase_if(sample.records,
                [&](const SampledRecord& record) { return record.begin >= layout.footer.begin; });
  return sample;
}

}  // namespace

CsvLayout detectLayout(std::string_view text, const ReadOptions& options, Quoting quoting) {
  CsvLayout layout{.quoting = quoting};
  const CsvSample sample = sampleOfTable(text, options, layout);
  layout.separator = sample.separator;
  const DataShape shape(sample);
  const HeaderGuess header =
      options.headerRow ? HeaderGuess{0, *options.headerRow > 0} : guessHeader(sample, shape);
  if (!options.headerRow) remarkOnHeader(header, sample.records[header.record].row, layout.remarks);

  SampledRecords body = SampledRecords(sample.records).subspan(header.isHeader ? header.record : 0);
  const auto isTitle = [&](const SampledRecord& record) {
    return sample.width > 1 && record.filled() == 1 && record.kind(0) == CellKind::Word &&
           (record.cells.size() == 1 || shape.count(record, CellKind::Word) == 1);
  };
  while (!header.isHeader && body.size() > 1 && isTitle(body[0])) body = body.subspan(1);
  const SampledRecord& first = body.front();
  std::vector<std::string>& notes = layout.remarks.notes;
  if (first.row > 1) notes.insert(notes.begin(), skippedAbove(text, first));
  if (header.isHeader) body = body.subspan(1);
  const std::size_t skipped = options.dataRow   ? skipToRow(body, *options.dataRow, layout.remarks)
                              : header.isHeader ? skipUnits(text, body, shape, layout.remarks)
                                                : 0;
  layout.bodyOffset = skipped > 0       ? body[skipped - 1].end
                      : header.isHeader ? first.end
                                        : first.begin;
  body = body.subspan(skipped);
  if (!body.empty()) layout.dataRow = body[0].row;
  if (header.isHeader) {
    layout.headerRow = first.row;
    nameFields(first, body, options.rowNames, layout);
    requireTableSize(0, layout.fields.size());
  } else {
    layout.fields.resize(sample.width);
  }
  describeFields(body, header.isHeader, layout);
  layout.padsShortRows = options.padShortRows.value_or(omitsEmptyEnds(body, layout));
  return layout;
}

}  // namespace kinscope
