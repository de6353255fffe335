#include "core/io/stat_mends.h"
#include "tests/fuzz/fuzzer.h"

// The parts of the Stata, SPSS and SAS readers that run in the program's own process. ReadStat does
// not, and is left out.
void kinscope::fuzzing::tryInput(std::string_view input) {
  if (input.starts_with("$FL")) return void(mendSpss(input));
  if (input.starts_with("HEADER")) {
    for (const std::string& name : dataSetsOfTransportFile(input)) mendTransportFile(input, name);
    return;
  }
  if (input.starts_with('\0')) return void(mendSas(input));
  const std::optional<StataRows> file = mendStata(input).stataRows;
  if (!file) return;
  std::vector<std::size_t> numbers;
  for (std::size_t j = 0; j < file->variables(); ++j) {
    if (file->isNumber(j)) numbers.push_back(j);
  }
  Progress progress;
  for (const StataRows::Decoded& column : file->decode(numbers, file->rows(), progress)) {
    require(column.numbers.size() == file->rows());
    for (const Code tag : column.tags) require(tag >= kMissingCode && tag < StataRows::kTags);
  }
}
