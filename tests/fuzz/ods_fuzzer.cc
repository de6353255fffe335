#include "core/io/sheets/spreadsheet.h"
#include "core/io/zip_writer.h"
#include "tests/fuzz/fuzzer.h"

// Checksums would stop nearly every change to an archive, so the input is the XML of its content.
void kinscope::fuzzing::tryInput(std::string_view input) {
  const std::string bytes = zipBytes({{"content.xml", std::string(input)}});
  Progress progress;
  const Table table = readSpreadsheet(bytes, FileFormat::OpenDocument, {}, progress, 100).table;
  for (const Column& column : table.columns()) requireSound(column);
}
