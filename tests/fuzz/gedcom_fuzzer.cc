#include "core/io/gedcom/gedcom_reader.h"
#include "tests/fuzz/fuzzer.h"

void kinscope::fuzzing::tryInput(std::string_view input) {
  Progress progress;
  const Table table = readGedcom(input, {}, progress, kAllRows).table;
  for (const Column& column : table.columns()) requireSound(column);
}
