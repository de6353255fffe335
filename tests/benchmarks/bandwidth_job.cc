#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/mobility/curve.h"
#include "core/mobility/income_simulation.h"
#include "tests/benchmarks/drag.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

// Schooling is continuous, so that no two rows share a value.
constexpr std::string_view kCurveProject = R"({{
  "format": 1,
  "data": {{
    "sons": {{"simulation": "incomes", "table": "sons", "options": {0}}},
    "fathers": {{"simulation": "incomes", "table": "pseudo-fathers", "options": {0}}}
  }},
  "analyses": [{{"id": "curve", "kind": "mobility-curve", "options": {{
    "data": "sons", "regressor_data": "fathers", "outcome": "son_log_income",
    "regressors": ["father_log_income"], "by": ["father_schooling"],
    "instruments": ["father_occupation"], "bandwidth": "auto"}}}}]
}})";

// The same curve from sums over the rows themselves.
Answers curveFromRows(std::size_t rows, const std::vector<CurvePoint>& points) {
  const auto sample = [&](IncomeTable kind) {
    const Table table = simulateIncomes({.wholeYears = false}, kind, rows, 1);
    const Categories& jobs = table.column("father_occupation").texts();
    CurveData data{.by = {table.column(IncomeTruth::kBy).numbers()},
                   .factors = {{jobs.codes, jobs.count()}}};
    const Numbers& income = table.columns().front().numbers();
    (kind == IncomeTable::Sons ? data.outcome : data.regressors.emplace_back()) = income;
    return data;
  };
  Progress progress;
  const CurveData fathers = sample(IncomeTable::PseudoFathers);
  const CurveEstimator estimator(sample(IncomeTable::Sons), &fathers, {.direct = true}, progress);
  Answers answers;
  for (const CurvePoint& shown : points) {
    const CurvePoint point =
        estimator.estimate({shown.at}, {shown.bandwidth, shown.bandwidth}, progress).front();
    answers.insert(answers.end(), {point.coefficients[0].estimate, point.coefficients[0].se});
  }
  return answers;
}

Comparison moveBandwidth(const Setting& setting) {
  const std::size_t rows = 1'000'000 * setting.scale;
  const std::filesystem::path project = setting.folder / "curve.kinscope";
  writeAtomically(project, fmt::format(kCurveProject,
                                       fmt::format(R"({{"n": {}, "whole_years": false}})", rows)));
  std::vector<double> scales;
  for (int step = 0; step <= 100; ++step) scales.push_back(0.5 + 0.035 * step);
  std::vector<CurvePoint> points;
  const Measurement ours =
      measureDrag(project, "bandwidth_scale", scales, [&](const Report& report) {
        const ReportTable& table = report.table("curve");
        Answers answers;
        points.clear();
        for (const std::vector<Cell>& row : table.rows) {
          if (row[table.columnIndex("term")].key() != "father_log_income") break;
          const ReportTable& strength = report.table("strength");
          const Cell& bandwidth = strength.rows[points.size()][strength.columnIndex("bandwidth")];
          points.push_back({{row[table.columnIndex("at")].number()}, {bandwidth.number()}});
          for (const char* name : {"estimate", "se"}) {
            answers.push_back(row[table.columnIndex(name)].number());
          }
        }
        return answers;
      });
  return {"Two samples of " + withCommas(rows), ours,
          Measurement{kFrameSeconds, curveFromRows(rows, points)}};
}

const bool kBandwidthAdded =
    addJob({"bandwidth", "A move of the bandwidth", "A frame at 60 Hz", 1, 1e-9, moveBandwidth});

}  // namespace
}  // namespace kinscope::bench
