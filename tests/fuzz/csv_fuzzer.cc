#include "core/io/archives/unpack.h"
#include "core/io/csv_writer.h"
#include "core/io/file_format.h"
#include "core/io/read_table.h"
#include "tests/fuzz/fuzzer.h"

// The first byte picks the user's choices. A table that is read must survive its export.
void kinscope::fuzzing::tryInput(std::string_view input) {
  if (input.empty()) return;
  const auto choices = static_cast<unsigned char>(input[0]);
  input.remove_prefix(1);
  if (isPacked(input) || formatOf(input) != FileFormat::Delimited) return;
  ReadOptions options;
  if ((choices & 1) != 0) options.separator = ",; \t"[choices >> 6];
  if ((choices & 2) != 0) options.decimalMark = ',';
  if ((choices & 4) != 0) options.headerRow = choices >> 6;
  if ((choices & 8) != 0) options.types["a"] = static_cast<ColumnType>((choices >> 6) % 3);
  if ((choices & 16) != 0) options.missingCodes = {{{"-9", "x"}}};
  if ((choices & 32) != 0) options.quoting = static_cast<Quoting>((choices >> 6) % 3);
  Progress progress;
  const Table table = readBytes(input, options, progress).table;
  for (const Column& column : table.columns()) requireSound(column);
  try {
    const Table back = readBytes(csvBytes(table, progress),
                                 {.separator = ',',
                                  .quoting = Quoting::Doubled,
                                  .headerRow = 1,
                                  .dataRow = 2,
                                  .footerRows = 0},
                                 progress)
                           .table;
    require(back.columns().size() == table.columns().size());
  } catch (const Error&) {
    require(false);
  }
}
