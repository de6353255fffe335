#include "core/io/parquet/parquet_reader.h"
#include "tests/fuzz/fuzzer.h"

// A few bytes may rightly hold millions of equal rows, so only the first are read.
void kinscope::fuzzing::tryInput(std::string_view input) {
  Progress progress;
  const Table table = readParquet(input, {}, progress, input.size() % 8 == 0 ? 2 : 3000).table;
  for (const Column& column : table.columns()) requireSound(column);
}
