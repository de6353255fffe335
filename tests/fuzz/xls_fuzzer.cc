#include "core/io/sheets/spreadsheet.h"
#include "tests/fuzz/fuzzer.h"

void kinscope::fuzzing::tryInput(std::string_view input) {
  Progress progress;
  const Table table = readSpreadsheet(input, FileFormat::OldExcel, {}, progress, 1000).table;
  for (const Column& column : table.columns()) requireSound(column);
}
