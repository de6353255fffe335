#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

// Each draw judges one place, picked at random, so that the draws are independent.
namespace kinscope::audit {
namespace {

struct TownsDesign {
  std::string title;
  int places = 20;
  int fewest = 20, most = 200;  // units in a place
  int size = 1;                 // rows per unit; above 1, the errors are clustered
  double spread = 1;            // 0 makes all places alike
  bool tied = false;
  bool survey = false;  // weighted, with the places as strata
  int draws = 500;

  int unitsIn(int place) const {
    return static_cast<int>(fewest * std::pow(1.0 * most / fewest, 1.0 * place / (places - 1)));
  }
};

Table townsOf(const TownsDesign& design, int scale, Random& random) {
  std::vector<double> places, units, x, y, weights;
  const double shared = design.size > 1 ? 0.6 : 0, own = std::sqrt(1 - shared * shared);
  double unit = 0;
  for (int place = 0; place < design.places; ++place) {
    const double level = 0.3 * design.spread * std::sin(2.0 * place);
    const double rho = 0.35 + 0.15 * design.spread * std::cos(5.0 * place);
    for (int u = 0; u < scale * design.unitsIn(place); ++u, ++unit) {
      const double background = random.normal(), luck = random.normal();
      for (int member = 0; member < design.size; ++member) {
        const double parent = shared * background + own * random.normal();
        const double child = rho * parent + 0.9 * (shared * luck + own * random.normal());
        places.push_back(place);
        units.push_back(unit);
        x.push_back(design.tied ? std::round(1.5 * (parent + level)) : parent + level);
        y.push_back(design.tied ? std::round(1.5 * (child + level)) : child + level);
        weights.push_back(std::exp(0.5 * random.normal()));
      }
    }
  }
  Table table = tableOf({{"place", places}, {"unit", units}, {"x", x}, {"y", y}, {"w", weights}});
  if (!design.survey) return table;
  return testing::withDesign(table, {.weights = "w", .strata = "place", .clusters = "unit"});
}

Report reportOnTowns(const TownsDesign& design, const Table& table, const char* measure) {
  const char* cluster = design.size > 1 && !design.survey ? R"(, "cluster": "unit")" : "";
  return testing::runAnalysis(
      "mobility-places",
      fmt::format(R"({{"data": "d", "place": "place", "child": "y", "parent": "x",
                      "measure": "{}"{}}})",
                  measure, cluster),
      {{"d", table}});
}

// Places that are alike have all ranks at once, so only the whole range covers.
void judgeRankSet(Findings& findings, const std::string& what, const Report& report,
                  std::size_t place, const std::vector<double>& truths) {
  const Table found = report.table("places").toData();
  const Numbers &lows = found.column("rank_low").numbers(),
                &highs = found.column("rank_high").numbers();
  double best = 1, worst = 0;
  for (std::size_t other = 0; other < truths.size(); ++other) {
    if (isMissing(lows[other])) continue;
    best += truths[other] > truths[place] ? 1 : 0;
    worst += truths[other] >= truths[place] ? 1 : 0;
  }
  if (!isMissing(lows[place]))
    findings.covers(what, report, lows[place] <= best && worst <= highs[place]);
}

Scenario townsScenario(const TownsDesign& design) {
  // The truth is that of 100 times as many children, in the same proportions.
  Random seed(1);
  TownsDesign plain = design;
  plain.survey = false;
  plain.size = 1;
  Table population = townsOf(plain, 100 * design.size, seed);
  if (design.spread == 0) population = testing::withColumn(population, "place", "0");
  const Table truths = reportOnTowns(plain, population, "rank_slope").table("places").toData();
  const auto run = [=](Random& random, Findings& findings) {
    const Table table = townsOf(design, 1, random);
    const std::size_t place = random.below(design.places);
    for (const auto& [measure, title] : {std::pair("rank_slope", "Slope"),
                                         {"upward_rank", "Rank at 25"},
                                         {"bottom_to_top", "Bottom to top"}}) {
      const Numbers& all = truths.column(measure).numbers();
      std::vector<double> truth(all.begin(), all.end());
      truth.resize(design.places, all[0]);
      const Report report = reportOnTowns(design, table, measure);
      findings.interval(title, report,
                        intervalOf(report.table("places"), {{"place", std::to_string(place)}}),
                        truth[place]);
      judgeRankSet(findings, std::string(title) + ", rank set", report, place, truth);
      if (design.spread > 0) continue;
      findings.interval(std::string(title) + ", SD net of noise", report,
                        intervalOf(report.table("spread"), {{"name", "signal_sd"}}), 0);
    }
  };
  return {"mobility-places", design.title, design.draws, run};
}

Scenario figuresScenario(const std::string& title, int count, double signal) {
  const auto run = [=](Random& random, Findings& findings) {
    std::vector<double> places, truths, estimates, errors, trait;
    for (int place = 0; place < count; ++place) {
      places.push_back(place);
      trait.push_back(random.normal());
      truths.push_back(0.3 + signal * (0.6 * trait.back() + 0.8 * random.normal()));
      errors.push_back(0.04 * std::exp(0.7 * random.normal()));
      estimates.push_back(truths.back() + errors.back() * random.normal());
    }
    const Report report = testing::runAnalysis(
        "mobility-places",
        R"({"data": "d", "place": "place", "estimate": "b", "estimate_se": "se", "against": "t"})",
        {{"d", tableOf({{"place", places}, {"b", estimates}, {"se", errors}, {"t", trait}})}});
    const ReportTable& spread = report.table("spread");
    findings.interval("Mean of the places", report, intervalOf(spread, {{"name", "mean"}}), 0.3);
    findings.interval("SD net of noise", report, intervalOf(spread, {{"name", "signal_sd"}}),
                      signal);
    findings.interval("Slope on a trait", report, intervalOf(report.table("against"), {}),
                      0.6 * signal);
    judgeRankSet(findings, "Rank set", report, 0, truths);
  };
  return {"mobility-places", title, 1000, run};
}

std::vector<Scenario> placesScenarios() {
  const std::vector<TownsDesign> designs = {
      {.title = "20 places of 20 to 200 children"},
      {.title = "The same, all alike", .spread = 0},
      {.title = "120 places of 10 to 150, all alike",
       .places = 120,
       .fewest = 10,
       .most = 150,
       .spread = 0,
       .draws = 300},
      {.title = "2 places of 300 and 600, alike",
       .places = 2,
       .fewest = 300,
       .most = 600,
       .spread = 0},
      {.title = "10 places of 50 to 300, with tied statuses",
       .places = 10,
       .fewest = 50,
       .most = 300,
       .tied = true},
      {.title = "10 places of 15 to 60 clusters of 5, all alike",
       .places = 10,
       .fewest = 15,
       .most = 60,
       .size = 5,
       .spread = 0,
       .draws = 300},
      {.title = "A weighted survey of 10 places, with 8 to 30 clusters of 10",
       .places = 10,
       .fewest = 8,
       .most = 30,
       .size = 10,
       .survey = true,
       .draws = 300}};
  std::vector<Scenario> scenarios;
  scenarios.reserve(designs.size());
  for (const TownsDesign& design : designs) scenarios.push_back(townsScenario(design));
  scenarios.push_back(figuresScenario("100 published figures", 100, 0.05));
  scenarios.push_back(figuresScenario("100 published figures, all alike", 100, 0));
  scenarios.push_back(figuresScenario("15 published figures", 15, 0.05));
  return scenarios;
}

KINSCOPE_AUDIT(placesScenarios)

}  // namespace
}  // namespace kinscope::audit
