#include <fmt/core.h>

#include <cmath>

#include "tests/audit/audit.h"
#include "tests/audit/families.h"
#include "tests/support/run_analysis.h"

namespace kinscope::audit {
namespace {

void judgeCurve(const Families& design, const Report& report, Findings& findings) {
  const ReportTable& table = report.table("curve");
  std::vector<const std::vector<Cell>*> rows;
  for (const std::vector<Cell>& row : table.rows) {
    if (row[table.columnIndex("term")].key() == "x") rows.push_back(&row);
  }
  const auto number = [&](const std::vector<Cell>* row, const char* column) {
    return (*row)[table.columnIndex(column)].number();
  };
  const auto judgePoint = [&](const char* what, const std::vector<Cell>* row) {
    findings.interval(what, report, {number(row, "low"), number(row, "high")},
                      design.effectAt(number(row, "at")));
  };
  judgePoint("Interval in the middle", rows[rows.size() / 2]);
  judgePoint("Interval at the upper end", rows.back());
  bool inside = true;
  for (const std::vector<Cell>* row : rows) {
    const double truth = design.effectAt(number(row, "at"));
    if (truth < number(row, "uniform_low") || truth > number(row, "uniform_high")) inside = false;
  }
  findings.covers("Uniform band", report, inside);
  if (design.hump > 0) {
    findings.power("Flatness test", report, report.value("flat_p"));
    return;
  }
  findings.size("Flatness test", report, report.value("flat_p"));
  const double constant = testing::cellOf(report.table("overview"), {}, "constant");
  const double margin = 1.96 * testing::cellOf(report.table("overview"), {}, "constant_se");
  findings.interval("Constant ± 1.96 errors", report, {constant - margin, constant + margin}, 0.4);
}

Scenario curveScenario(std::string name, const Families& design,
                       const std::string& more = R"("bandwidth": "auto")") {
  const std::string options =
      fmt::format(R"({{{}, "regressors": "x", "by": "z", "bootstrap": 299, {})", design.options(),
                  design.urbanEffect > 0 ? more + R"(, "covariates": "urban")" : more);
  return {"mobility-curve", std::move(name), 500, [=](Random& random, Findings& findings) {
            const std::string seeded =
                fmt::format(R"({}, "seed": {}}})", options, random.below(1000000));
            judgeCurve(design, testing::runAnalysis("mobility-curve", seeded, design.draw(random)),
                       findings);
          }};
}

std::vector<Scenario> curveScenarios() {
  using enum Families::Background;
  const Families two{.secondRows = 2000};
  const std::string rule = R"("bandwidth": "rule")", wide = R"("bandwidth": 0.8)";
  return {
      curveScenario("2,000 sons, 5 occupations", {}),
      curveScenario("Four sons per father", {.brothers = 4}),
      curveScenario("A skewed background", {.background = Skewed}),
      curveScenario("Two samples", two),
      curveScenario("30 occupations", {.occupations = 30}),
      curveScenario("Two samples, 30 occupations", {.secondRows = 2000, .occupations = 30}),
      curveScenario("Two samples, whole years, a covariate",
                    {.secondRows = 2000, .background = WholeYears, .urbanEffect = 1}),
      curveScenario("Unequal weights, skewed noise", {.weightSpread = 1, .skewedNoise = true}),
      curveScenario("40 towns", {.towns = 40}),
      curveScenario("A survey of 30 strata with 2 towns each",
                    {.towns = 60, .weightSpread = 0.4, .strata = 30}),
      curveScenario("Two such surveys",
                    {.secondRows = 2000, .towns = 60, .weightSpread = 0.4, .strata = 30}),
      curveScenario("200 sons, a numeric instrument", {.rows = 200, .occupations = 0}),
      curveScenario("Weak instruments", {.rows = 1000, .strength = 0.15}),
      curveScenario("A hump of 0.3", {.hump = 0.3}),
      curveScenario("`rule`, four sons per father", {.brothers = 4}, rule),
      curveScenario("`rule`, two samples", two, rule),
      curveScenario("Bandwidth 0.8", {}, wide),
      curveScenario("Bandwidth 0.8, 30 occupations", {.occupations = 30}, wide),
      curveScenario("Bandwidth 0.8, a hump of 0.6", {.hump = 0.6}, wide),
      curveScenario("GMM, two samples", two, R"("bandwidth": "auto", "estimator": "gmm")"),
      curveScenario("Matched errors, two samples of whole years",
                    {.secondRows = 2000, .background = WholeYears},
                    R"("bandwidth": 2.5, "se": "matched")"),
  };
}
KINSCOPE_AUDIT(curveScenarios)

}  // namespace
}  // namespace kinscope::audit
