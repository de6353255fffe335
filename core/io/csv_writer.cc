#include "core/io/csv_writer.h"

#include <utility>

#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

void appendCsvRow(const Table& table, std::size_t row, std::string& text) {
  const std::size_t start = text.size();
  for (const Column& column : table.columns()) {
    if (!column.missingAt(row)) {
      text += column.isText() ? csvQuoted(inertText(column.textAt(row))) : column.textAt(row);
    }
    text += ',';
  }
  // Readers skip a line with nothing in it.
  if (text.size() - start == table.columns().size()) text.insert(start, "NA");
  text.back() = '\n';
}

}  // namespace

std::string csvBytes(const Table& table, Progress& progress) {
  const Chunks chunks(table.rows(), 16'384, 1024);
  std::vector<std::string> parts(chunks.count() + 1);
  std::vector<std::string> names = table.names();
  for (std::string& name : names) name = csvQuoted(inertText(name));
  parts[0] = join(names, ",") + '\n';
  progress.begin("Writing", chunks.count());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    std::string text;
    for (std::size_t row = chunks.begin(chunk); row < chunks.end(chunk); ++row) {
      appendCsvRow(table, row, text);
    }
    parts[chunk + 1] = std::move(text);
    progress.advance();
  });
  std::size_t size = 0;
  bool ascii = true;
  for (const std::string& part : parts) {
    size += part.size();
    ascii = ascii && characterCount(part) == part.size();
  }
  std::string bytes = ascii ? "" : "\xEF\xBB\xBF";
  bytes.reserve(bytes.size() + size);
  for (std::string& part : parts) bytes += std::exchange(part, {});
  return bytes;
}

std::string inertText(std::string_view text) {
  const std::string_view visible = trimmed(text);
  const bool active =
      !visible.empty() && std::string_view("=+-@").find(visible[0]) != std::string_view::npos;
  return active && !parseNumber(visible) ? "'" + std::string(text) : std::string(text);
}

std::string csvQuoted(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted += '"';
}

}  // namespace kinscope
