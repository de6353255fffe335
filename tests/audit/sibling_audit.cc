#include <fmt/core.h>

#include "tests/audit/audit.h"
#include "tests/support/nested_rows.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

namespace kinscope::audit {
namespace {

struct SiblingDesign {
  std::string title;
  testing::NestedPlan plan;
  bool robust = false;
  bool panel = false;
  bool weighted = false;
};

Scenario siblingScenario(const SiblingDesign& design) {
  const auto& levels = design.plan.levels;
  std::string names;
  double all = 0;
  for (std::size_t l = 0; l < levels.size(); ++l) {
    names += fmt::format(R"({}"level{}")", l > 0 ? ", " : "", l + 1);
    all += levels[l].variance;
  }
  const double common = design.panel ? all - levels.back().variance : all;
  const double correlation = common / (design.panel ? all : all + design.plan.own);
  const double ofControl = design.plan.slope * design.plan.slope / 2;
  const std::string options = fmt::format(
      R"({{"data": "d", "outcome": "y", "controls": "x", "levels": [{}], "panel": {}, "se": "{}"{}}})",
      names, design.panel, design.robust ? "robust" : "classical",
      design.weighted ? R"(, "weights": "w")" : "");
  const auto run = [=](Random& random, Findings& findings) {
    Table table = testing::nestedRows(design.plan, random);
    if (design.weighted) table = testing::withColumn(table, "w", "1 + mod(level1, 4) ^ 2");
    const Report report = testing::runAnalysis("sibling-correlation", options, {{"d", table}});
    const auto check = [&](const char* what, const char* name, const Fields& row, double truth) {
      findings.interval(what, report, intervalOf(report.table(name), row), truth);
    };
    check("Correlation", "correlations", {{"measure", "correlation"}}, correlation);
    check("Outermost variance", "variances", {{"level", "level1"}}, levels[0].variance);
    check("Own variance", "variances", {{"level", "_own"}}, design.plan.own);
    if (design.panel || common == 0) return;
    check("Share explained", "correlations", {{"measure", "explained"}},
          ofControl / (common + ofControl));
    check("Coefficient", "coefficients", {{"term", "x"}}, design.plan.slope);
  };
  return {"sibling-correlation", design.title, 1000, run};
}

std::vector<Scenario> siblingScenarios() {
  const std::vector<SiblingDesign> designs = {
      {"300 families", {.levels = {{300, 0.4}}}},
      {"300 families with nothing in common", {.levels = {{300, 0}}}},
      {"60 families, robust", {.levels = {{60, 0.4}}}, true},
      {"1,000 skewed families", {.levels = {{1000, 0.4}}, .skew = 0.5}},
      {"1,000 skewed families, robust", {.levels = {{1000, 0.4}}, .skew = 0.5}, true},
      {.title = "500 weighted families", .plan = {.levels = {{500, 0.4}}}, .weighted = true},
      {"60 towns, schools and families, robust",
       {.levels = {{60, 0.05}, {4, 0.1}, {6, 0.3}}},
       true},
      {"A panel of 300 families, robust", {.levels = {{300, 0.3}, {3, 0.4}}}, true, true}};
  std::vector<Scenario> scenarios;
  scenarios.reserve(designs.size());
  for (const SiblingDesign& design : designs) scenarios.push_back(siblingScenario(design));
  return scenarios;
}

KINSCOPE_AUDIT(siblingScenarios)

}  // namespace
}  // namespace kinscope::audit
