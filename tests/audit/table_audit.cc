#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/stats/estimates.h"
#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

// Each draw samples three populations of three layers: one with no association, whose layers are
// pooled, one with the same in all layers, and one that follows unidiff.
namespace kinscope::audit {
namespace {

struct ClassDesign {
  enum class Survey { None, Strata, Jackknife };

  std::string title;
  int classes = 5;
  int units = 6000;
  int size = 1;  // people per cluster, each of whom copies the first with the chance 0.3
  double weightSpread = 0;
  double unevenness = 1.5;  // the log of the largest class's size over the smallest's
  Survey survey = Survey::None;
  int draws = 300;
};

class ClassPopulation {
 public:
  ClassPopulation(const ClassDesign& design, const std::array<double, 3>& phi)
      : design_(design), chances_(3 * design.classes * design.classes) {
    const double last = design.classes - 1;
    for (std::size_t cell = 0; cell < chances_.size(); ++cell) {
      const auto [k, i, j] = placeOf(cell);
      const double psi = (i == j ? std::log(design.classes) / 2 : 0) - 2.5 * std::abs(i - j) / last;
      const double sizes = design.unevenness * (i + j * (1 - 0.3 * k)) / last;
      chances_[cell] = std::exp(phi[static_cast<std::size_t>(k)] * psi - sizes);
    }
    std::partial_sum(chances_.begin(), chances_.end(), std::back_inserter(cumulative_));
  }

  double stayShare() const {
    double stays = 0;
    for (std::size_t cell = 0; cell < chances_.size(); ++cell) {
      if (const auto [k, i, j] = placeOf(cell); i == j) stays += chances_[cell];
    }
    return stays / cumulative_.back();
  }

  Report analyse(Random& random, const std::string& more = R"(, "layer": "k")") const {
    std::string options =
        R"({"data": "d", "origin": "i", "destination": "j", "reference": "0")" + more;
    if (design_.survey == ClassDesign::Survey::None) {
      if (design_.weightSpread > 0) options += R"(, "weights": "w")";
      if (design_.size > 1) options += R"(, "cluster": "unit")";
    }
    return testing::runAnalysis("mobility-table", options + "}", {{"d", designed(draw(random))}});
  }

 private:
  std::array<double, 3> placeOf(std::size_t cell) const {
    const std::size_t side = design_.classes;
    const std::size_t layer = cell / side / side, origin = cell / side % side;
    return {static_cast<double>(layer), static_cast<double>(origin),
            static_cast<double>(cell % side)};
  }

  // With weights, those who stay are half as likely to be sampled.
  Table draw(Random& random) const {
    const auto factorOf = [&](const std::array<double, 3>& place) {
      return design_.weightSpread > 0 && place[1] == place[2] ? 2.0 : 1.0;
    };
    std::vector<double> k, i, j, weights, units;
    for (int unit = 0; unit < design_.units; ++unit) {
      std::array<double, 3> first{}, place{};
      for (int member = 0; member < design_.size; ++member) {
        do {
          place =
              placeOf(std::ranges::upper_bound(cumulative_, random.uniform(0, cumulative_.back())) -
                      cumulative_.begin());
        } while (!random.chance(1 / factorOf(place)));
        if (member == 0) first = place;
        if (random.chance(0.3)) place = first;
        k.push_back(place[0]);
        i.push_back(place[1]);
        j.push_back(place[2]);
        weights.push_back(factorOf(place) * std::exp(design_.weightSpread * random.normal()));
        units.push_back(unit);
      }
    }
    return tableOf({{"k", k}, {"i", i}, {"j", j}, {"w", weights}, {"unit", units}});
  }

  Table designed(Table table) const {
    using testing::withColumn, testing::withDesign;
    if (design_.survey == ClassDesign::Survey::None) return table;
    if (design_.survey == ClassDesign::Survey::Strata) {
      return withDesign(withColumn(table, "stratum", "floor(unit / 2)"),
                        {.weights = "w", .strata = "stratum", .clusters = "unit"});
    }
    constexpr int kBlocks = 40;
    for (int r = 0; r < kBlocks; ++r) {
      table = withColumn(table, fmt::format("rw{}", r),
                         fmt::format("w * (mod(unit, {0}) != {1}) * {0} / ({0} - 1)", kBlocks, r));
    }
    return withDesign(table, {.weights = "w", .replicates = {{"rw", 1 - 1.0 / kBlocks}}});
  }

  ClassDesign design_;
  std::vector<double> chances_, cumulative_;
};

Scenario classScenario(const ClassDesign& design) {
  const ClassPopulation open(design, {0, 0, 0}), constant(design, {1, 1, 1});
  const ClassPopulation unidiff(design, {1, 1.2, 0.7});
  const auto run = [=](Random& random, Findings& findings) {
    using testing::cellOf;
    const auto fit = [&](const char* title, const Report& report, const char* model) {
      findings.size(title, report, cellOf(report.table("models"), {{"model", model}}, "p"));
    };
    const Report differing = unidiff.analyse(random);
    const auto layer = [&](const char* column) {
      return cellOf(differing.table("layers"), {{"layer", "2"}}, column);
    };
    findings.interval("log φ", differing, {layer("log_phi_low"), layer("log_phi_high")},
                      std::log(0.7));
    findings.interval("Share who stay", differing,
                      differing.estimates[0]->quantities[0].estimate.interval, unidiff.stayShare());
    fit("Unidiff", differing, "unidiff");
    findings.power("Unequal strengths", differing, cellOf(differing.table("tests"), {}, "p"));

    const Report alike = constant.analyse(random);
    fit("Constant association", alike, "constant");
    findings.size("Equal strengths", alike, cellOf(alike.table("tests"), {}, "p"));
    findings.size("Distance between two layers", alike,
                  cellOf(alike.table("distances"), {{"layer", "0"}, {"other", "1"}}, "p"));
    fit("Independence", open.analyse(random, ""), "independence");
  };
  return {"mobility-table", design.title, design.draws, run};
}

std::vector<Scenario> tableScenarios() {
  using enum ClassDesign::Survey;
  const std::vector<ClassDesign> designs = {
      {.title = "6,000 people in 5 classes", .draws = 1500},
      {.title = "1,500 people in 7 classes", .classes = 7, .units = 1500},
      {.title = "4,000 people in 25 occupations",
       .classes = 25,
       .units = 4000,
       .unevenness = 3,
       .draws = 100},
      {.title = "4,000 people in 4 classes, very unequal weights",
       .classes = 4,
       .units = 4000,
       .weightSpread = 0.8},
      {.title = "300 clusters of 12 in 4 classes",
       .classes = 4,
       .units = 300,
       .size = 12,
       .draws = 700},
      {.title = "A survey of 40 strata with 2 clusters of 20, in 3 classes",
       .classes = 3,
       .units = 80,
       .size = 20,
       .weightSpread = 0.4,
       .survey = Strata},
      {.title = "A jackknife of 40 replicates, in 3 classes",
       .classes = 3,
       .units = 400,
       .size = 5,
       .weightSpread = 0.4,
       .survey = Jackknife,
       .draws = 150}};
  std::vector<Scenario> scenarios;
  scenarios.reserve(designs.size());
  for (const ClassDesign& design : designs) scenarios.push_back(classScenario(design));
  return scenarios;
}

KINSCOPE_AUDIT(tableScenarios)

}  // namespace
}  // namespace kinscope::audit
