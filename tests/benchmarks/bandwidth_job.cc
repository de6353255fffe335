// A move of the automatic bandwidth of a two-sample curve, with and without covariates and
// clusters.
#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/io/write_table.h"
#include "core/mobility/curve.h"
#include "core/mobility/income_simulation.h"
#include "core/stats/random.h"
#include "tests/benchmarks/drag.h"
#include "tests/benchmarks/job.h"

namespace kinscope::bench {
namespace {

constexpr std::string_view kCurveProject = R"({{
  "format": 1,
  "data": {{"sons": {{"path": "sons.dta"}}, "fathers": {{"path": "fathers.dta"}}}},
  "analyses": [{{"id": "curve", "kind": "mobility-curve", "options": {{
    "data": "sons", "regressor_data": "fathers", "outcome": "son_log_income",
    "regressors": ["father_log_income"], "by": ["father_schooling"],
    "instruments": ["father_occupation"], "bandwidth": "auto"{}{}}}}}]
}})";

enum class Clusters { None, Brothers, Families, Schools };

struct CurveDrag {
  std::string name, title;
  Clusters clusters = Clusters::None;
  bool covariates = false;
  bool wholeYears = false;  // otherwise no two fathers have the same schooling
};

// Schools have 200 rows on average, and other clusters 2.5. Only brothers share their father's
// schooling and occupation.
Table peopleOf(const CurveDrag& drag, IncomeTable kind, std::size_t count) {
  Table people = simulateIncomes({.wholeYears = drag.wholeYears}, kind, count, 1);
  Random random(2, static_cast<std::uint64_t>(kind));
  std::vector<Row> families(count);
  const std::size_t clusters = drag.clusters == Clusters::Schools ? count / 200 : count * 2 / 5;
  for (Row& family : families) family = static_cast<Row>(random.below(clusters));
  if (drag.clusters == Clusters::Brothers) people = people.select(families);
  const auto add = [&](const std::string& name, const auto& valueAt) {
    std::vector<double> values(count);
    for (std::size_t row = 0; row < count; ++row) values[row] = valueAt(row);
    people.set(Column::numeric(name, std::move(values)));
  };
  const Column income = people.columns().front();
  add(income.name(), [&](std::size_t row) { return income.numbers()[row] + random.normal() / 5; });
  add("family", [&](std::size_t row) { return families[row]; });
  add("age", [&](std::size_t) { return static_cast<double>(25 + random.below(35)); });
  add("urban", [&](std::size_t) { return random.chance(0.4) ? 1 : 0; });
  return people;
}

CurveData curveDataOf(const CurveDrag& drag, const Table& people, bool withOutcome) {
  const Categories& jobs = people.column("father_occupation").texts();
  CurveData data{.by = {people.column(IncomeTruth::kBy).numbers()},
                 .factors = {{jobs.codes, jobs.count()}}};
  (withOutcome ? data.outcome : data.regressors.emplace_back()) =
      people.columns().front().numbers();
  if (drag.clusters != Clusters::None) data.sampling.clusters = groupsOf(people.column("family"));
  if (drag.covariates) {
    data.covariates = {people.column("age").numbers(), people.column("urban").numbers()};
  }
  return data;
}

// The same curve from sums over the rows themselves.
Answers curveFromRows(const CurveData& sons, const CurveData& fathers,
                      const std::vector<CurvePoint>& points) {
  Progress progress;
  const CurveEstimator estimator(sons, &fathers, {.direct = true}, progress);
  Answers answers;
  for (const CurvePoint& shown : points) {
    const CurvePoint point =
        estimator.estimate({shown.at}, {shown.bandwidth, shown.bandwidth}, progress).front();
    answers.insert(answers.end(), {point.coefficients[0].estimate, point.coefficients[0].se});
  }
  return answers;
}

Answers curveShown(const Report& report, std::vector<CurvePoint>& points) {
  const ReportTable &table = report.table("curve"), &strength = report.table("strength");
  Answers answers;
  points.clear();
  for (const std::vector<Cell>& row : table.rows) {
    if (row[table.columnIndex("term")].key() != "father_log_income") break;
    const Cell& bandwidth = strength.rows[points.size()][strength.columnIndex("bandwidth")];
    points.push_back({{row[table.columnIndex("at")].number()}, {bandwidth.number()}});
    for (const char* name : {"estimate", "se"}) {
      answers.push_back(row[table.columnIndex(name)].number());
    }
  }
  return answers;
}

Comparison moveBandwidth(const CurveDrag& drag, const Setting& setting) {
  const std::size_t rows = 1'000'000 * setting.scale;
  const auto sample = [&](IncomeTable kind, const char* file) {
    const Table people = peopleOf(drag, kind, rows);
    Progress progress;
    writeTable(people, setting.folder / file, progress);
    return curveDataOf(drag, people, kind == IncomeTable::Sons);
  };
  const CurveData sons = sample(IncomeTable::Sons, "sons.dta");
  const CurveData fathers = sample(IncomeTable::PseudoFathers, "fathers.dta");
  const std::filesystem::path project = setting.folder / "curve.kinscope";
  writeAtomically(
      project,
      fmt::format(kCurveProject, drag.covariates ? R"(, "covariates": ["age", "urban"])" : "",
                  drag.clusters != Clusters::None ? R"(, "cluster": "family")" : ""));
  std::vector<double> scales;
  for (int step = 0; step <= 100; ++step) scales.push_back(0.5 + 0.035 * step);
  std::vector<CurvePoint> points;
  const Measurement ours =
      measureDrag(project, "bandwidth_scale", scales,
                  [&](const Report& report) { return curveShown(report, points); });
  return {"Two samples of " + withCommas(rows), ours,
          Measurement{kFrameSeconds, curveFromRows(sons, fathers, points)}};
}

bool addBandwidthJobs() {
  const std::vector<CurveDrag> drags = {
      {"bandwidth", "A move of the automatic bandwidth"},
      {"bandwidth-brothers", "The same, clustered by brothers", Clusters::Brothers},
      {"bandwidth-clusters", "The same, any clusters, whole years", Clusters::Families, false,
       true},
      {"bandwidth-covariates", "The same, with two covariates", Clusters::None, true},
      {"bandwidth-families", "The same, families of any backgrounds", Clusters::Families},
      {"bandwidth-schools", "The same, schools of any backgrounds", Clusters::Schools}};
  for (const CurveDrag& drag : drags) {
    addJob({drag.name, drag.title, "A frame at 60 Hz", 2, 1e-9,
            [drag](const Setting& setting) { return moveBandwidth(drag, setting); }});
  }
  return true;
}

const bool kBandwidthAdded = addBandwidthJobs();

}  // namespace
}  // namespace kinscope::bench
