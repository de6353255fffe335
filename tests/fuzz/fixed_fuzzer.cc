#include "core/io/fixed/find_codebook.h"
#include "core/io/fixed/fixed_reader.h"
#include "tests/fuzz/fuzzer.h"

// The input is a codebook of any kind, a | and the data.
void kinscope::fuzzing::tryInput(std::string_view input) {
  const std::string_view layout = input.substr(0, input.find('|'));
  const Neighbours neighbours{.contents = [&](const std::string&) { return std::string(layout); }};
  const std::optional<Codebook> book = findCodebook({.layoutFile = "layout"}, neighbours);
  if (!book || layout.size() == input.size()) return;
  Progress progress;
  const Table table =
      readFixedWidth(input.substr(layout.size() + 1), *book, {}, progress, kAllRows).table;
  for (const Column& column : table.columns()) requireSound(column);
}
