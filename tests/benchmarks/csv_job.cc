#include <numeric>

#include "core/base/text.h"
#include "core/io/read_table.h"
#include "tests/benchmarks/register_file.h"

namespace kinscope::bench {
namespace {

constexpr std::string_view kFread = R"(
library(data.table)
read <- function() fread(args[1], nThread = 2)
seconds <- replicate(5, system.time(read())[["elapsed"]])
invisible(gc())
table <- read()
report(median(seconds), c(nrow(table), sapply(table, mean)))
)";

Comparison readCsv(const Setting& setting) {
  const std::filesystem::path file = registerFile(setting);
  Progress progress;
  Measurement ours = measure(5, [&] {
    readTable(file, {}, progress);
    return Answers();
  });
  {
    const Table table = readTable(file, {}, progress);
    ours.answers = {static_cast<double>(table.rows())};
    for (const Column& column : table.columns()) {
      const Numbers& values = column.numbers();
      ours.answers.push_back(std::accumulate(values.begin(), values.end(), 0.0) / values.size());
    }
  }
  return {fmt::format("{} rows, {} MB", withCommas(kRegisterRows * setting.scale),
                      withCommas(std::filesystem::file_size(file) / 1'000'000)),
          ours, runR(kFread, {file})};
}

const bool kCsvAdded = addJob({"csv", "Read a CSV of 12 columns", "fread", 1, 1e-10, readCsv});

}  // namespace
}  // namespace kinscope::bench
