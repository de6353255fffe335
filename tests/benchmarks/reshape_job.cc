#include <cmath>
#include <fstream>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/prepare/step.h"
#include "core/stats/random.h"
#include "tests/benchmarks/register_file.h"

// The steps that reshape a panel, from one table in memory to another.
namespace kinscope::bench {
namespace {

constexpr std::size_t kPanelYears = 10;

// R reads the same numbers from a file, and keeps those that are whole as integers.
constexpr std::string_view kPanelPeer = R"(
library(data.table)
setDTthreads(2)
input <- file(args[1], "rb")
panel <- setDT(lapply(setNames(nm = args[-(1:2)]), function(name) {
  x <- readBin(input, "double", as.numeric(args[2]))
  x[is.nan(x)] <- NA
  if (name %in% c("id", "year", "born")) as.integer(x) else x
}))
answer <- function(work, order) {
  seconds <- replicate(3, { invisible(gc()); system.time(work())[["elapsed"]] })
  got <- setcolorder(work(), order)
  weight <- got$id %% 7 + if ("year" %in% order) got$year %% 5 else 0
  report(median(seconds), c(nrow(got), sapply(got, function(x) sum(x * weight, na.rm = TRUE) / nrow(got))))
}
)";

constexpr std::string_view kCollapsePeer = R"(
answer(function() panel[, .(mean = mean(income, na.rm = TRUE), sd = sd(income, na.rm = TRUE),
                            most = max(hours), rows = .N), by = id], "id")
)";

constexpr std::string_view kWidePeer = R"(
answer(function() dcast(panel, id + born ~ year, value.var = c("income", "hours")), "id")
)";

constexpr std::string_view kLongPeer = R"(
answer(function() {
  stopifnot(anyDuplicated(panel$id) == 0)
  got <- melt(panel, c("id", "born"), patterns(income = "^income", hours = "^hours"), variable.name = "year")
  got[, year := as.integer(year) + 1990L]
}, c("id", "year", "income", "hours", "born"))
)";

// One year after the other, as yearly files are appended. The ids are sparse, and in no order.
Table longPanel(std::size_t rows) {
  const std::size_t persons = rows / kPanelYears;
  Random random(1);
  std::vector<double> ids(persons), id, year, born, income(rows), hours(rows);
  for (std::size_t i = 0; i < persons; ++i)
    ids[i] = static_cast<double>(100 * i + random.below(100));
  random.fillNormal(income);
  random.fillNormal(hours);
  for (std::size_t t = 1; t <= kPanelYears; ++t) {
    random.shuffle(std::span(ids));
    id.insert(id.end(), ids.begin(), ids.end());
    year.resize(id.size(), static_cast<double>(1990 + t));
  }
  for (std::size_t row = 0; row < rows; ++row) {
    born.push_back(1940 + std::fmod(id[row], 30));
    if (random.chance(0.05)) income[row] = kMissing;
  }
  return Table({Column::numeric("id", std::move(id)), Column::numeric("year", std::move(year)),
                Column::numeric("born", std::move(born)),
                Column::numeric("income", std::move(income)),
                Column::numeric("hours", std::move(hours))});
}

// The rows, and each column's mean under weights that tie a value to its id and year.
Answers keyedMeans(const Table& table) {
  const Numbers& id = table.column("id").numbers();
  const Column* year = table.find("year");
  std::vector<double> weights(table.rows());
  for (std::size_t row = 0; row < weights.size(); ++row) {
    weights[row] =
        std::fmod(id[row], 7) + (year != nullptr ? std::fmod(year->numbers()[row], 5) : 0);
  }
  Answers answers = {static_cast<double>(table.rows())};
  for (const Column& column : table.columns()) {
    const Numbers& values = column.numbers();
    long double sum = 0;
    for (std::size_t row = 0; row < weights.size(); ++row) {
      if (!isMissing(values[row])) sum += weights[row] * values[row];
    }
    answers.push_back(static_cast<double>(sum / weights.size()));
  }
  return answers;
}

Comparison againstDataTable(const Setting& setting, const Table& table, const kinscope::Step& step,
                            std::string_view peer) {
  Measurement ours = measure(3, [&] {
    applyStep(table, step, nullptr);
    return Answers();
  });
  ours.answers = keyedMeans(applyStep(table, step, nullptr));
  const std::filesystem::path file = setting.folder / "panel.bin";
  std::vector<std::string> arguments = {file, std::to_string(table.rows())};
  std::ofstream out(file, std::ios::binary);
  for (const Column& column : table.columns()) {
    arguments.push_back(column.name());
    out.write(reinterpret_cast<const char*>(column.numbers().data()),
              static_cast<std::streamsize>(column.size() * sizeof(double)));
  }
  if (!out.flush()) throw Error("{} cannot be written. Is the disk full?", file.string());
  const std::size_t rows = kRegisterRows * setting.scale;
  return {fmt::format("{} rows, {} persons", withCommas(rows), withCommas(rows / kPanelYears)),
          ours, runR(std::string(kPanelPeer) + std::string(peer), arguments)};
}

WideOptions byYear() { return {{"id"}, "year", {"income", "hours"}}; }

Comparison collapsePanel(const Setting& setting) {
  const CollapseOptions step{{"id"},
                             {{"mean", "mean(income)"},
                              {"sd", "sd(income)"},
                              {"most", "highest(hours)"},
                              {"rows", "count(1)"}}};
  return againstDataTable(setting, longPanel(kRegisterRows * setting.scale), step, kCollapsePeer);
}

Comparison widenPanel(const Setting& setting) {
  return againstDataTable(setting, longPanel(kRegisterRows * setting.scale), byYear(), kWidePeer);
}

Comparison lengthenPanel(const Setting& setting) {
  const Table wide = wideTable(longPanel(kRegisterRows * setting.scale), byYear());
  return againstDataTable(setting, wide, LongOptions{{"id"}, {"income", "hours"}, "year"},
                          kLongPeer);
}

const bool kCollapseAdded =
    addJob({"collapse", "Collapse a panel", "data.table's by", 1, 1e-9, collapsePanel});
const bool kLongAdded = addJob({"long", "Reshape to long", "melt", 1, 1e-9, lengthenPanel});
const bool kWideAdded = addJob({"wide", "Reshape to wide", "dcast", 1, 1e-9, widenPanel});

}  // namespace
}  // namespace kinscope::bench
