#include "core/io/sheets/spreadsheet.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_reader.h"

namespace kinscope {
namespace {

std::size_t chooseSheet(Spreadsheet& book, const std::string& wanted, std::size_t packedSize,
                        Progress& progress) {
  const std::vector<Spreadsheet::Sheet>& sheets = book.sheets();
  std::vector<std::string> names;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    names.push_back(sheets[i].name);
    if (!wanted.empty() && asciiLower(sheets[i].name) == asciiLower(wanted)) return i;
    if (!wanted.empty() || sheets[i].hidden || sheets.size() == 1) continue;
    SheetText start('.', packedSize);
    book.spell(i, start, progress, 50);
    if (start.holdsTable()) return i;
  }
  if (wanted.empty()) return 0;
  throw Error("It has no sheet {}.{}", inQuotes(wanted), didYouMean(wanted, names));
}

}  // namespace

std::unique_ptr<Spreadsheet> openSpreadsheet(std::string_view bytes, FileFormat format,
                                             Progress& progress) {
  if (format == FileFormat::OpenDocument) return openOds(bytes, progress);
  return format == FileFormat::OldExcel ? openXls(bytes) : openXlsx(bytes);
}

Reading readSpreadsheet(std::string_view bytes, FileFormat format, const ReadOptions& options,
                        Progress& progress, std::size_t enoughRows) {
  const std::unique_ptr<Spreadsheet> book = openSpreadsheet(bytes, format, progress);
  const std::size_t chosen = chooseSheet(*book, options.sheet, bytes.size(), progress);
  const Spreadsheet::Sheet& sheet = book->sheets()[chosen];
  SheetText cells(options.decimalMark.value_or('.'), bytes.size());
  if (!book->spell(chosen, cells, progress, enoughRows))
    cells.dropLastRow();  // it may be unfinished
  if (cells.rows() == 0) throw Error("The sheet {} is empty.", inQuotes(sheet.name));

  ReadOptions asText = options;
  asText.separator = '\t';
  asText.quoting = Quoting::Doubled;
  if (cells.hasFractions()) asText.decimalMark = options.decimalMark.value_or('.');
  Reading reading = readDelimited(cells.text(), asText, progress, enoughRows);
  reading.format = format;
  reading.detected.separator.reset();
  reading.detected.sheet = sheet.name;
  std::vector<std::string> others;
  for (const Spreadsheet::Sheet& each : book->sheets()) {
    if (&each != &sheet && !each.hidden) others.push_back(inQuotes(each.name));
  }
  Remarks remarks;
  if (options.sheet.empty() && !others.empty()) {
    remarks.notes.push_back(fmt::format("This is the sheet {}. The import options also offer {}.",
                                        inQuotes(sheet.name), listed(others)));
  }
  cells.merged.remark(reading.detected.dataRow.value_or(0),
                      cells.rowBeforeLast(reading.detected.footerRows.value_or(0)), remarks);
  remarks.prependTo(reading.table);
  for (const std::string& warning : cells.warnings()) reading.table.warnings.push_back(warning);
  return reading;
}

}  // namespace kinscope
