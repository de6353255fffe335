#include <fmt/core.h>

#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

// Each design samples with replacement from a large population, whose own measures are the truth.
namespace kinscope::audit {
namespace {

struct PairsDesign {
  std::string title;
  int units = 500;
  int size = 1;       // rows per unit; above 1, the errors are clustered
  double skew = 0;    // above 0, the statuses are lognormal with this spread
  bool tied = false;  // in a few steps, with half of the parents at the lowest
  double weightSpread = 0;
  int groups = 1;  // drawn at random, the later ones larger, so that their slopes are equal
  int cohorts = 1;
  int strata = 0;        // with any, the weights and the units are a survey design
  bool further = false;  // it tries the further measures too
  std::string options;
  int draws = 1000;
};

Table populationOf(const PairsDesign& design) {
  constexpr int kRows = 40000;
  Random random(1);
  std::vector<double> x, y, weights, cohorts, childAges, parentAges;
  double parentsShare = 0;
  double childrenShare = 0;
  const double shared = design.size > 1 ? std::sqrt(0.5) : 0;
  const double own = std::sqrt(1 - shared * shared);
  const double ageing = design.options.find("_age") == std::string::npos ? 0 : 0.5;
  for (int row = 0; row < kRows; ++row) {
    if (row % design.size == 0) {
      parentsShare = random.normal();
      childrenShare = random.normal();
    }
    const double background = shared * parentsShare + own * random.normal();
    const double luck = shared * childrenShare + own * random.normal();
    cohorts.push_back(static_cast<double>(random.below(design.cohorts)));
    parentAges.push_back(random.normal());
    childAges.push_back(0.5 * parentAges.back() + 0.3 * background + random.normal());
    const double parent = background + ageing * parentAges.back();
    const double child = 0.45 * background + 0.9 * luck + ageing * childAges.back() +
                         cohorts.back() / design.cohorts;
    const auto observed = [&](double status, double floor) {
      if (design.tied) return std::max(std::round(1.5 * status), floor);
      return design.skew > 0 ? std::exp(design.skew * status) : status;
    };
    x.push_back(observed(parent, 0));
    y.push_back(observed(child, -2));
    weights.push_back(std::exp(design.weightSpread * (0.3 * luck + random.normal())));
  }
  return tableOf({{"x", x},
                  {"y", y},
                  {"w", weights},
                  {"cohort", cohorts},
                  {"child_age", childAges},
                  {"parent_age", parentAges}});
}

Table sampleOfPairs(const Table& population, const PairsDesign& design, Random& random) {
  std::vector<Row> rows;
  std::vector<double> units, groups;
  for (int unit = 0; unit < design.units; ++unit) {
    const auto first = design.size * random.below(population.rows() / design.size);
    for (int member = 0; member < design.size; ++member) {
      rows.push_back(static_cast<Row>(first + member));
      units.push_back(unit);
      groups.push_back(std::floor(design.groups * std::pow(random.uniform(), 0.8)));
    }
  }
  Table sample = tableOf({{"unit", units}, {"group", groups}});
  for (const Column& column : population.columns()) sample.set(column.select(rows));
  if (design.strata == 0) return sample;
  return testing::withDesign(
      testing::withColumn(sample, "stratum", fmt::format("mod(unit, {})", design.strata)),
      {.weights = "w", .strata = "stratum", .clusters = "unit"});
}

std::vector<std::pair<const char*, const char*>> measuresTried(const PairsDesign& design) {
  std::vector<std::pair<const char*, const char*>> measures = {{"elasticity", "Slope"},
                                                               {"correlation", "Correlation"},
                                                               {"rank-slope", "Rank-rank slope"},
                                                               {"upward-rank", "Rank at 25"}};
  if (design.options.find("log") != std::string::npos) {
    measures.emplace_back("expected-elasticity", "Elasticity of expected income");
  }
  if (!design.further) return measures;
  measures.insert(measures.end(), {{"above-parents", "Above parents"},
                                   {"bottom-to-top", "Bottom to top"},
                                   {"prais", "Prais"},
                                   {"bartholomew", "Bartholomew"}});
  return measures;
}

Scenario pairsScenario(const PairsDesign& design) {
  std::string options = R"({"data": "d", "child": "y", "parent": "x")" + design.options;
  const std::string weights = design.weightSpread > 0 ? R"(, "weights": "w")" : "";
  if (design.cohorts > 1) options += R"(, "cohort": "cohort")";
  const Table population = populationOf(design);
  const Report truth =
      testing::runAnalysis("mobility-summary", options + weights + "}", {{"d", population}});
  if (design.strata == 0) options += weights;
  if (design.strata == 0 && design.size > 1) options += R"(, "cluster": "unit")";
  if (design.groups > 1) options += R"(, "group": "group")";
  const auto run = [=](Random& random, Findings& findings) {
    const Report report = testing::runAnalysis("mobility-summary", options + "}",
                                               {{"d", sampleOfPairs(population, design, random)}});
    const bool grouped = design.groups > 1;
    const auto cover = [&](const std::string& title, const char* table, Fields where) {
      const double value = testing::cellOf(truth.table(table), where, "estimate");
      where.set("group", grouped ? "0" : "_all");
      findings.interval(title + (grouped ? ", smallest group" : ""), report,
                        intervalOf(report.table(table), where), value);
    };
    for (const auto& [measure, title] : measuresTried(design)) {
      cover(title, "measures", {{"measure", measure}});
    }
    if (design.further) cover("Middle cell", "transition_cells", {{"parent", 3}, {"child", 3}});
    if (design.further && design.tied) {
      const auto [low, high] =
          intervalOf(report.table("bounds"), {{"group", grouped ? "0" : "_all"}});
      findings.covers(grouped ? "Both bounds, smallest group" : "Both bounds", report,
                      low <= testing::cellOf(truth.table("bounds"), {}, "lower") &&
                          high >= testing::cellOf(truth.table("bounds"), {}, "upper"));
    }
    if (!grouped) return;
    for (const auto& [test, title] : {std::pair("equal-elasticities", "Equal slopes"),
                                      {"equal-rank-slopes", "Equal rank-rank slopes"}}) {
      findings.size(title, report, testing::cellOf(report.table("tests"), {{"test", test}}, "p"));
    }
  };
  return {"mobility-summary", design.title, design.draws, run};
}

std::vector<Scenario> summaryScenarios() {
  const std::vector<PairsDesign> designs = {
      {.title = "500 normal pairs", .further = true},
      {.title = "40 normal pairs", .units = 40, .draws = 2000},
      {.title = "500 normal pairs in 2 groups, classical errors",
       .groups = 2,
       .options = R"(, "se": "classical")"},
      {.title = "300 mildly skewed incomes in levels", .units = 300, .skew = 0.5},
      {.title = "2,000 very skewed incomes in levels", .units = 2000, .skew = 1, .draws = 500},
      {.title = "150 very skewed incomes in levels", .units = 150, .skew = 1.2},
      {.title = "200 tied pairs", .units = 200, .tied = true, .further = true},
      {.title = "1,000 incomes in logarithms",
       .units = 1000,
       .skew = 0.8,
       .options = R"(, "log": true)"},
      {.title = "100 incomes in logarithms",
       .units = 100,
       .skew = 0.6,
       .further = true,
       .options = R"(, "log": true)"},
      {.title = "100 clusters of 10 tied pairs, weighted, in 3 groups",
       .units = 100,
       .size = 10,
       .tied = true,
       .weightSpread = 0.4,
       .groups = 3,
       .further = true,
       .draws = 500},
      {.title = "200 tied pairs, `ties` 1",
       .units = 200,
       .tied = true,
       .options = R"(, "ties": 1)"},
      {.title = "500 pairs with very unequal weights", .weightSpread = 1, .further = true},
      {.title = "40 clusters of 10", .units = 40, .size = 10, .further = true},
      {.title = "12 clusters of 20", .units = 12, .size = 20},
      {.title = "600 pairs in 8 groups", .units = 600, .groups = 8},
      {.title = "1,500 pairs in 40 groups", .units = 1500, .groups = 40, .draws = 400},
      {.title = "100 clusters of 15, weighted, in 20 groups",
       .units = 100,
       .size = 15,
       .weightSpread = 0.4,
       .groups = 20,
       .draws = 400},
      {.title = "50 clusters of 20, weighted, in 4 groups and 3 cohorts",
       .units = 50,
       .size = 20,
       .weightSpread = 0.5,
       .groups = 4,
       .cohorts = 3,
       .further = true},
      {.title = "A survey of 30 strata with 2 clusters of 20, in 3 groups",
       .units = 60,
       .size = 20,
       .weightSpread = 0.4,
       .groups = 3,
       .strata = 30,
       .further = true},
      {.title = "1,000 pairs in 100 cohorts",
       .units = 1000,
       .cohorts = 100,
       .further = true,
       .draws = 500},
      {.title = "500 pairs adjusted for age",
       .options = R"(, "child_age": "child_age", "parent_age": "parent_age")"}};
  std::vector<Scenario> scenarios;
  scenarios.reserve(designs.size());
  for (const PairsDesign& design : designs) scenarios.push_back(pairsScenario(design));
  return scenarios;
}

KINSCOPE_AUDIT(summaryScenarios)

}  // namespace
}  // namespace kinscope::audit
