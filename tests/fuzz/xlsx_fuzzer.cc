#include "core/base/text.h"
#include "core/io/sheets/spreadsheet.h"
#include "tests/fuzz/fuzzer.h"
#include "tests/support/workbooks.h"

// Checksums would stop nearly every change to an archive, so the input is the XML of its parts,
// with | between them. An input that starts as an archive does is taken as one.
void kinscope::fuzzing::tryInput(std::string_view input) {
  std::vector<std::string> parts = split(input, '|');
  parts.resize(4);
  const std::string bytes = input.starts_with("PK")
                                ? std::string(input)
                                : testing::workbookOf({parts[0], parts[1], parts[2], parts[3]});
  Progress progress;
  const Table table =
      readSpreadsheet(bytes, FileFormat::Excel, {}, progress, input.size() % 8 == 0 ? 1 : kAllRows)
          .table;
  for (const Column& column : table.columns()) requireSound(column);
}
