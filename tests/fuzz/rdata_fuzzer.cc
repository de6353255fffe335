#include "core/io/rdata/r_reader.h"
#include "tests/fuzz/fuzzer.h"

// A compact vector may rightly hold millions of rows, so only the first are read.
void kinscope::fuzzing::tryInput(std::string_view input) {
  Progress progress;
  const Table table = readRData(input, {}, progress, 1000).table;
  for (const Column& column : table.columns()) requireSound(column);
}
