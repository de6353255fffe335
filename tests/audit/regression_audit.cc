#include <fmt/core.h>

#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"

namespace kinscope::audit {
namespace {

// y = x / 2 + noise, in towns that share part of x and of the noise.
struct Towns {
  int rows = 1000;
  int towns = 0;             // none: independent rows
  double largestShare = 0;   // of the rows, in the first town
  int treatedTowns = 0;      // x is a dummy for the first so many towns
  double treatedShare = 0;   // x is a dummy for that share of the rows
  bool skewed = false;       // x is log-normal, and the noise grows with it
  double weightSpread = 0;   // the SD of the log weights
  std::string options = {};  // more of the regression's
};

Table drawTowns(const Towns& design, Random& random) {
  std::vector<double> townX(design.towns + 1), townNoise(design.towns + 1);
  if (design.towns > 0) {
    random.fillNormal(townX);
    random.fillNormal(townNoise);
  }
  std::vector<double> y, x, other, town, weight;
  for (int i = 0; i < design.rows; ++i) {
    const int t = design.towns == 0 || i < design.largestShare * design.rows ? 0 : i % design.towns;
    double value = townX[t] + random.normal();
    if (design.skewed) value = std::exp(value);
    if (design.treatedTowns > 0) value = t < design.treatedTowns ? 1 : 0;
    if (design.treatedShare > 0) value = i < design.treatedShare * design.rows ? 1 : 0;
    const double spread = design.skewed ? std::sqrt(value) : 1;
    x.push_back(value);
    y.push_back(value / 2 + townNoise[t] + spread * random.normal());
    other.push_back(random.normal());
    town.push_back(t);
    weight.push_back(std::exp(design.weightSpread * random.normal()));
  }
  return tableOf({{"y", y}, {"x", x}, {"other", other}, {"town", town}, {"w", weight}});
}

Scenario slopeScenario(std::string name, const Towns& design) {
  return {"regression", std::move(name), 1000, [design](Random& random, Findings& findings) {
            Table table = drawTowns(design, random);
            const auto run = [&](const char* outcome) {
              return testing::runAnalysis(
                  "regression",
                  fmt::format(R"({{"data": "d", "outcome": "{}", "controls": ["x", "other"]{}}})",
                              outcome, design.options),
                  {{"d", table}});
            };
            const Report report = run("y");
            findings.interval("Slope", report,
                              intervalOf(report.table("coefficients"), {{"term", "x"}}), 0.5);
            std::vector<double> noise(table.rows());
            for (std::size_t i = 0; i < noise.size(); ++i) {
              noise[i] = table.column("y").numbers()[i] - table.column("x").numbers()[i] / 2;
            }
            table.set(Column::numeric("noise", noise));
            Report null = run("noise");
            // The doubt about this test is a footnote of its table.
            for (const std::string& note : null.table("tests").notes) null.warnings.push_back(note);
            findings.size("Joint F", null,
                          testing::cellOf(null.table("tests"), {{"test", "slopes-zero"}}, "p"));
          }};
}

// The effect is 1. `confounding` is the correlation of the two equations' errors.
Table drawInstruments(int rows, int instruments, double strength, double confounding,
                      Random& random) {
  std::vector<std::pair<std::string, std::vector<double>>> columns = {{"y", {}}, {"x", {}}};
  for (int j = 0; j < instruments; ++j) columns.push_back({fmt::format("z{}", j), {}});
  for (int i = 0; i < rows; ++i) {
    const double shared = random.normal();
    double x = shared;
    for (int j = 0; j < instruments; ++j) {
      columns[2 + j].second.push_back(random.normal());
      x += std::sqrt(strength / rows) * columns[2 + j].second.back();
    }
    columns[1].second.push_back(x);
    columns[0].second.push_back(x + confounding * shared +
                                std::sqrt(1 - confounding * confounding) * random.normal());
  }
  return tableOf(columns);
}

// `strength` is about the first-stage F, less 1.
Scenario ivScenario(std::string name, int rows, int instruments, double strength,
                    double confounding) {
  std::string names;
  for (int j = 0; j < instruments; ++j) names += fmt::format(R"({}"z{}")", j > 0 ? ", " : "", j);
  const std::string options = fmt::format(
      R"({{"data": "d", "outcome": "y", "endogenous": "x", "instruments": [{}]}})", names);
  return {"regression", std::move(name), 1000, [=](Random& random, Findings& findings) {
            const Report report = testing::runAnalysis(
                "regression", options,
                {{"d", drawInstruments(rows, instruments, strength, confounding, random)}});
            const auto p = [&](const char* test) {
              return testing::cellOf(report.table("tests"), {{"test", test}}, "p");
            };
            findings.interval("2SLS slope", report,
                              intervalOf(report.table("coefficients"), {{"term", "x"}}), 1);
            ConfidenceSet set;
            for (const auto& row : report.table("anderson_rubin").rows) {
              set.pieces.push_back({row[1].number(), row[2].number()});
            }
            findings.covers("Anderson–Rubin set", report, set.contains(1));
            if (instruments > 1) findings.size("Hansen’s J", report, p("hansen-j"));
            if (confounding == 0) findings.size("Wu–Hausman", report, p("wu-hausman"));
          }};
}

std::vector<Scenario> regressionScenarios() {
  const std::string clustered = R"(, "cluster": "town")";
  const std::string absorbed = R"(, "absorb": "town")";
  return {
      slopeScenario("1,000 rows", {}),
      slopeScenario("30 rows", {.rows = 30}),
      slopeScenario("100 rows, skewed", {.rows = 100, .skewed = true}),
      slopeScenario("3,000 rows, skewed", {.rows = 3000, .skewed = true}),
      slopeScenario("A dummy for 3 of 300 rows", {.rows = 300, .treatedShare = 0.01}),
      slopeScenario("300 rows, very unequal weights",
                    {.rows = 300, .weightSpread = 1.5, .options = R"(, "weights": "w")"}),
      slopeScenario("100 towns", {.towns = 100, .options = clustered}),
      slopeScenario("35 towns", {.towns = 35, .options = clustered}),
      slopeScenario("10 towns", {.towns = 10, .options = clustered}),
      slopeScenario("50 towns, half the rows in one",
                    {.towns = 50, .largestShare = 0.5, .options = clustered}),
      slopeScenario("A dummy for 1 of 50 towns",
                    {.towns = 50, .treatedTowns = 1, .options = clustered}),
      slopeScenario("A dummy for 4 of 50 towns",
                    {.towns = 50, .treatedTowns = 4, .options = clustered}),
      slopeScenario("A dummy for 12 of 50 towns",
                    {.towns = 50, .treatedTowns = 12, .options = clustered}),
      slopeScenario("Family effects; 400 only children and 300 pairs",
                    {.towns = 700, .options = absorbed}),
      ivScenario("2SLS, 3 strong instruments, no confounding", 500, 3, 50, 0),
      ivScenario("2SLS, one instrument, F near 3", 500, 1, 2, 0.9),
      ivScenario("2SLS, one instrument, F near 12", 500, 1, 11, 0.9),
      ivScenario("2SLS, 10 instruments, F near 13", 1000, 10, 12, 0.8),
      ivScenario("2SLS, 10 instruments, 150 rows", 150, 10, 40, 0.5),
  };
}
KINSCOPE_AUDIT(regressionScenarios)

}  // namespace
}  // namespace kinscope::audit
