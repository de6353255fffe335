#include "tests/support/tables.h"

#define ZLIB_CONST
#include <zlib.h>

#include "core/base/text.h"
#include "core/io/remarks.h"

namespace kinscope::testing {

Table tableIn(std::string_view bytes, const ReadOptions& options) {
  Progress progress;
  return readBytes(bytes, options, progress).table;
}

Table tableOtherwise(std::string_view bytes, std::string_view label) {
  for (const OtherReading& other : otherReadingsOf(tableIn(bytes))) {
    if (!other.label.starts_with(label)) continue;
    ReadOptions options;
    other.choose(options);
    return tableIn(bytes, options);
  }
  throw std::runtime_error("No other reading is offered as " + std::string(label));
}

std::string gzipped(std::string_view text) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string cellsOf(const Column& column) {
  std::vector<std::string> cells;
  for (std::size_t row = 0; row < column.size(); ++row) {
    const std::string text = column.textAt(row);
    cells.push_back(column.missingAt(row) ? "." : column.isText() ? "'" + text + "'" : text);
  }
  return join(cells, " ");
}

std::string cellsOf(const Table& table) {
  std::vector<std::string> columns;
  for (const Column& column : table.columns()) {
    columns.push_back(column.name() + ": " + cellsOf(column));
  }
  return join(columns, " | ");
}

std::string notesOf(const Table& table) { return join(table.notes, "\n"); }
std::string warningsOf(const Table& table) { return join(table.warnings, "\n"); }

}  // namespace kinscope::testing
