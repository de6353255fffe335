#include <algorithm>

#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/stats/regression.h"
#include "core/twins/simulated_mothers.h"
#include "tests/benchmarks/drag.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

constexpr std::string_view kTwinsProject = R"({{
  "format": 1,
  "data": {{"mothers": {{"simulation": "mothers", "options": {{"n": {}}}}}}},
  "analyses": [{{"id": "twins", "kind": "twin-iv", "options": {{
    "data": "mothers", "outcome": "log_earnings", "treatment": "children", "twins": "twins",
    "same_sex": "same_sex", "controls": ["age", "schooling"]}}}}]
}})";

// The same results from 2SLS with z(theta) as a column.
Answers twinIvFromRows(std::size_t rows, double theta) {
  Progress progress;
  const Table table = simulateMothers({.mothers = rows}, progress);
  const Numbers& sameSex = table.column("same_sex").numbers();
  const auto pairs = [&](double kind) {
    return static_cast<double>(std::count(sameSex.begin(), sameSex.end(), kind));
  };
  const double lambda = 1 + theta * (pairs(1) / pairs(0) - 1);
  std::vector<double> instrument(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    if (!isMissing(sameSex[row])) instrument[row] = sameSex[row] == 1 ? 1 : -lambda;
  }
  const RegressionResult result =
      regress({.sample = Sample(table, {}),
               .outcome = table.column(MothersTruth::kOutcome),
               .controls = {{table.column("age")}, {table.column("schooling")}},
               .endogenous = {{table.column(MothersTruth::kTreatment)}},
               .instruments = {{Column::numeric("z", std::move(instrument))}}},
              progress);
  const Estimate& effect = result.estimates.quantities[0].estimate;
  return {effect.value, effect.se, result.iv.value().firstStages[0].robustF.statistic};
}

Comparison moveTheta(const Setting& setting) {
  const std::size_t rows = 1'000'000 * setting.scale;
  const std::filesystem::path project = setting.folder / "twins.kinscope";
  writeAtomically(project, fmt::format(kTwinsProject, rows));
  std::vector<double> thetas;
  for (int step = 0; step <= 100; ++step) thetas.push_back((step - 50) / 100.0);
  const Measurement ours = measureDrag(project, "theta", thetas, [](const Report& report) {
    return Answers{report.value("estimate"), report.value("se"), report.value("first_stage_f")};
  });
  return {counted(rows, "mother"), ours,
          Measurement{kFrameSeconds, twinIvFromRows(rows, thetas.back())}};
}

const bool kThetaAdded = addJob({"theta", "A move of θ", "A frame at 60 Hz", 2, 1e-9, moveTheta});

}  // namespace
}  // namespace kinscope::bench
