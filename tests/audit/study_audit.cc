#include <fmt/core.h>

#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

// What every analysis shares, tried on the regression of y = x / 2 + noise.
namespace kinscope::audit {
namespace {

struct Villages {
  int strata = 1;
  int perStratum = 60;
  int rows = 12;        // in each village
  double shared = 0.7;  // the SD of a village's part of x and of the noise
  int groups = 2;
  double weightSpread = 0;
};

Table drawVillages(const Villages& design, Random& random) {
  std::vector<double> y, x, stratum, village, group, weight;
  std::vector<double> groupNoise(design.groups);
  for (int v = 0; v < design.strata * design.perStratum; ++v) {
    const double sharedX = design.shared * random.normal(),
                 sharedNoise = design.shared * random.normal();
    random.fillNormal(groupNoise);
    for (int i = 0; i < design.rows; ++i) {
      const auto g = random.below(design.groups);
      x.push_back(sharedX + random.normal());
      y.push_back(x.back() / 2 + sharedNoise + design.shared * groupNoise[g] / 2 +
                  (1 + g % 2) * random.normal());
      stratum.push_back(v % design.strata);
      village.push_back(v);
      group.push_back(static_cast<double>(g));
      weight.push_back(std::exp(design.weightSpread * random.normal()));
    }
  }
  return tableOf({{"y", y},
                  {"x", x},
                  {"stratum", stratum},
                  {"village", village},
                  {"group", group},
                  {"w", weight}});
}

Report regressVillages(const Table& table, const SurveyDesign& design, const Study& study) {
  return testing::runStudy("regression", {{"data", "d"}, {"outcome", "y"}, {"controls", "x"}},
                           study,
                           {{"d", design.empty() ? table : testing::withDesign(table, design)}});
}

Scenario designScenario(std::string name, const Villages& villages, const SurveyDesign& design) {
  return {"designs", std::move(name), 500, [=](Random& random, Findings& findings) {
            const Table table = drawVillages(villages, random);
            const auto check = [&](const char* what, const Study& study) {
              const Report report = regressVillages(table, design, study);
              findings.interval(what, report,
                                intervalOf(report.table("coefficients"), {{"term", "x"}}), 0.5);
            };
            check("Slope", {});
            check("Slope in a subgroup", {.where = "group == 1"});
            check("Slope, bootstrapped", {.resample = Bootstrap{199, random.below(1000)}});
          }};
}

Scenario groupsScenario(std::string name, const Villages& villages, const SurveyDesign& design) {
  return {"designs", std::move(name), 500, [=](Random& random, Findings& findings) {
            const Report report =
                regressVillages(drawVillages(villages, random), design, {.split = {"group"}});
            findings.size("Equal groups", report,
                          testing::cellOf(report.table("equality"), {}, "p"));
          }};
}

void jackknifeDraw(Random& random, Findings& findings) {
  Table table = drawVillages({.perStratum = 40, .weightSpread = 0.4}, random);
  for (int r = 0; r < 40; ++r) {
    table = testing::withColumn(table, fmt::format("rw{}", r),
                                fmt::format("w * (village != {}) * 40 / 39", r));
  }
  const Report report =
      regressVillages(table, {.weights = "w", .replicates = {{"rw", 39.0 / 40}}}, {});
  findings.interval("Slope", report, intervalOf(report.table("coefficients"), {{"term", "x"}}),
                    0.5);
}

void twoWayDraw(Random& random, Findings& findings) {
  constexpr int kSide = 40;
  std::vector<double> effects(4 * kSide), y, x, school, cohort;
  random.fillNormal(effects);
  for (int s = 0; s < kSide; ++s) {
    for (int c = 0; c < kSide; ++c) {
      x.push_back(effects[s] + effects[kSide + c] + random.normal());
      y.push_back(x.back() / 2 + effects[2 * kSide + s] + effects[3 * kSide + c] + random.normal());
      school.push_back(s);
      cohort.push_back(c);
    }
  }
  const Report report = testing::runAnalysis(
      "regression",
      R"({"data": "d", "outcome": "y", "controls": "x", "cluster": "school", "second_cluster": "cohort"})",
      {{"d", tableOf({{"y", y}, {"x", x}, {"school", school}, {"cohort", cohort}})}});
  findings.interval("Slope", report, intervalOf(report.table("coefficients"), {{"term", "x"}}),
                    0.5);
}

// Two outcomes of the same rows, whose slopes are 0.5 and `second`.
Scenario combinationScenario(std::string name, double second) {
  return {"combination", std::move(name), 1000, [second](Random& random, Findings& findings) {
            std::vector<double> x, a, b;
            for (int i = 0; i < 400; ++i) {
              const double shared = random.normal();
              x.push_back(random.normal());
              a.push_back(x.back() / 2 + shared + random.normal() / 2);
              b.push_back(second * x.back() + shared / 2 + random.normal());
            }
            const Table table = tableOf({{"x", x}, {"a", a}, {"b", b}});
            EarlierReports earlier;
            for (const char* outcome : {"a", "b"}) {
              earlier[outcome] = std::make_shared<const Report>(testing::runStudy(
                  "regression", {{"data", "d"}, {"outcome", outcome}, {"controls", "x"}}, {},
                  {{"d", table}}));
            }
            const auto check = [&](const char* what, const char* formula, double truth) {
              const Report report = testing::runStudy(
                  "combination", {{"formulas", Fields{{"formula", formula}}}}, {}, {}, earlier);
              findings.interval(what, report, intervalOf(report.table("estimates"), {}), truth);
            };
            check("Difference", "b('a', 'x') - b('b', 'x')", 0.5 - second);
            check("Ratio", "b('a', 'x') / b('b', 'x')", 0.5 / second);
          }};
}

std::vector<Scenario> studyScenarios() {
  const SurveyDesign survey{.weights = "w", .strata = "stratum", .clusters = "village"};
  return {
      designScenario("400 independent rows", {.perStratum = 400, .rows = 1, .shared = 0}, {}),
      designScenario("30 strata of 2 villages, weighted",
                     {.strata = 30, .perStratum = 2, .weightSpread = 0.4}, survey),
      designScenario("5 strata of 3 villages, weighted",
                     {.strata = 5, .perStratum = 3, .rows = 40, .weightSpread = 0.4}, survey),
      {"designs", "Jackknife replicates of 40 villages", 500, jackknifeDraw},
      {"designs", "Two-way clusters, 40 schools by 40 cohorts", 500, twoWayDraw},
      groupsScenario("2 groups of 100 rows", {.perStratum = 200, .rows = 1, .shared = 0}, {}),
      groupsScenario("20 groups of 150 rows",
                     {.perStratum = 3000, .rows = 1, .shared = 0, .groups = 20}, {}),
      groupsScenario("5 groups that share 60 villages",
                     {.strata = 6, .perStratum = 10, .rows = 40, .groups = 5}, survey),
      combinationScenario("Two slopes of the same 400 rows", 0.4),
      combinationScenario("The same, the second near zero", 0.08),
  };
}
KINSCOPE_AUDIT(studyScenarios)

}  // namespace
}  // namespace kinscope::audit
