#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <regex>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

namespace kinscope::audit {
namespace {

constexpr double kChildEffect = -0.2;
constexpr double kTrueTheta = 0.3;

// Twins are common, because the pairs and not the mothers decide how well the formulas hold.
struct BirthsDesign {
  std::string title;
  int mothers = 4000;
  double selection = 0.6;  // at 0, every instrument and OLS are valid
  double observed = 0.7;   // the correlation of age with what selects
  double compliance = 1;   // the share of twin births that add a child
  bool skewed = false;     // the outcome is
  int towns = 0;           // above 0, rows are weighted and clustered
  std::string options = R"("controls": ["age", "noise1"])";
  int draws = 500;
  bool survey = false;  // the towns are the clusters of a design with ten strata
};

// With g of mean zero, the chances of twins are 0.1 (1 + g) and 0.06 (1 + theta g).
Table drawBirths(const BirthsDesign& design, Random& random) {
  std::vector<double> y, before, children, twins, sameSex, siblings, age, rare, weights, towns;
  std::vector<double> townEffects(std::max(design.towns, 1));
  if (design.towns > 0) random.fillNormal(townEffects);
  for (int row = 0; row < design.mothers; ++row) {
    const std::size_t town = row % townEffects.size();
    const double drive =
        design.towns > 0 ? 0.95 * random.normal() + 0.31 * townEffects[town] : random.normal();
    const double g = std::exp(design.selection * (drive - design.selection / 2)) - 1;
    const double lot = random.uniform();
    const bool monozygotic = lot < 0.06 * (1 + kTrueTheta * g);
    const bool twin = monozygotic || 1 - lot < 0.1 * (1 + g);
    twins.push_back(twin ? 1 : 0);
    sameSex.push_back(monozygotic || random.chance(0.5) ? 1 : 0);
    siblings.push_back(random.chance(0.5) ? 1 : 0);
    const bool another = random.normal() + design.selection * drive < siblings.back() - 1;
    children.push_back(2 + (twin && random.chance(design.compliance) ? 1 : 0) + (another ? 1 : 0));
    const double noise = design.skewed ? std::exp(random.normal()) : 0.5 * random.normal();
    y.push_back(kChildEffect * children.back() + 0.6 * drive + noise);
    before.push_back(drive + 0.5 * random.normal());
    age.push_back(design.observed * drive +
                  std::sqrt(1 - design.observed * design.observed) * random.normal());
    rare.push_back(random.chance(0.01) ? 1 : 0);
    weights.push_back(std::exp(random.uniform(-1, 1)));
    towns.push_back(static_cast<double>(town));
  }
  Table table = tableOf({{"y", y},
                         {"before", before},
                         {"children", children},
                         {"twins", twins},
                         {"same_sex", sameSex},
                         {"siblings", siblings},
                         {"age", age},
                         {"rare", rare},
                         {"w", weights},
                         {"town", towns}});
  for (int i = 1; design.options.find(fmt::format("noise{}", i)) != std::string::npos; ++i) {
    std::vector<double> noise(design.mothers);
    random.fillNormal(noise);
    table.set(Column::numeric(fmt::format("noise{}", i), noise));
  }
  return table;
}

// Reads a set as people do, such as "(−∞, −2.1] and [0.3, ∞)".
bool shownSetHolds(const std::string& text, double truth) {
  static const std::regex kPiece(R"([\[(](\S+), ([^\])]+))");
  const auto number = [](std::string end) {
    std::erase(end, ',');
    const bool negative = end.starts_with("−");
    if (negative) end.erase(0, std::string_view("−").size());
    return (negative ? -1 : 1) * (end == "∞" ? kInfinity : std::stod(end));
  };
  return text == "the whole line" ||
         std::any_of(std::sregex_iterator(text.begin(), text.end(), kPiece), {},
                     [&](const std::smatch& piece) {
                       return number(piece[1]) <= truth && truth <= number(piece[2]);
                     });
}

void findInstrument(Findings& findings, const Report& report, const std::string& instrument,
                    const std::string& title) {
  const ReportTable& table = report.table("estimates");
  const auto row = std::ranges::find(table.rows, instrument,
                                     [](const std::vector<Cell>& cells) { return cells[0].key(); });
  if (row == table.rows.end()) return;
  const auto cell = [&](const char* column) { return (*row)[table.columnIndex(column)]; };
  findings.covers(title + ": estimate ± 1.96 errors", report,
                  std::abs(cell("estimate").number() - kChildEffect) <= 1.96 * cell("se").number());
  if (instrument == "ols") return;
  findings.covers(title + ": set", report,
                  shownSetHolds(cell("anderson_rubin").key(), kChildEffect));
}

void findInTwinIv(Findings& findings, const Report& report, const BirthsDesign& design) {
  using testing::cellOf;
  findInstrument(findings, report, "corrected", "True θ");
  findings.size("True θ: balance F", report,
                cellOf(report.table("estimates"), {{"instrument", "corrected"}}, "balance_p"));
  const ReportTable& placebo = report.table("placebo");
  findings.size("True θ: placebo", report, cellOf(placebo, {{"instrument", "corrected"}}, "p"));
  if (!isMissing(report.value("theta_min"))) {
    findInstrument(findings, report, "corrected-min", "Best balance");
    findings.size("Best balance: placebo", report,
                  cellOf(placebo, {{"instrument", "corrected-min"}}, "p_estimated_theta"));
    findings.interval("Set of θ", report,
                      {report.value("theta_min_low"), report.value("theta_min_high")}, kTrueTheta);
  }
  if (design.selection > 0) return;
  findInstrument(findings, report, "all-twins", "All twins");
  findInstrument(findings, report, "same-sex-twins", "Same-sex twins");
  findInstrument(findings, report, "same-sex-siblings", "Same-sex siblings");
  findInstrument(findings, report, "ols", "OLS");
  findings.size("All twins: balance F", report,
                cellOf(report.table("estimates"), {{"instrument", "all-twins"}}, "balance_p"));
}

Report runTwinIv(const BirthsDesign& design, Random& random, const std::string& more) {
  Table births = drawBirths(design, random);
  if (design.survey) {
    births = testing::withDesign(testing::withColumn(births, "stratum", "mod(town, 10)"),
                                 {.weights = "w", .strata = "stratum", .clusters = "town"});
  }
  return testing::runAnalysis(
      "twin-iv",
      fmt::format(
          R"({{"data": "d", "outcome": "y", "treatment": "children", "twins": "twins",
                      "same_sex": "same_sex", "theta": {}, {}, {}{}}})",
          kTrueTheta, design.options, more,
          design.towns > 0 && !design.survey ? R"(, "weights": "w", "cluster": "town")" : ""),
      {{"d", births}});
}

void findInBootstrap(Random& random, Findings& findings) {
  const Report report = runTwinIv({.mothers = 2000}, random,
                                  R"("bootstrap": 200, "theta_low": 0, "theta_high": 0.3)");
  const auto drawn = [&](const char* quantity) {
    return intervalOf(report.table("bootstrap"), {{"quantity", quantity}});
  };
  findings.interval("Bootstrap: true θ", report, drawn("corrected"), kChildEffect);
  if (!isMissing(report.value("theta_min"))) {
    findings.interval("Bootstrap: best balance", report, drawn("corrected-min"), kChildEffect);
    findings.interval("Bootstrap: θ", report, drawn("theta-min"), kTrueTheta);
  }
  findings.covers("Bounds that end at the true θ", report,
                  std::ranges::any_of(report.table("bounds").rows, [](const auto& row) {
                    return row[0].key() == "anderson-rubin" && row[1].number() <= kChildEffect &&
                           kChildEffect <= row[2].number();
                  }));
}

std::vector<Scenario> twinIvScenarios() {
  const std::vector<BirthsDesign> designs = {
      {.title = "640 pairs of twins among 4,000 mothers"},
      {.title = "640 pairs, covariates not controlled for", .options = R"("balance": ["age"])"},
      {.title = "320 pairs, 6 covariates that barely show the selection",
       .mothers = 2000,
       .observed = 0.15,
       .options = R"("controls": ["age", "noise1", "noise2", "noise3", "noise4", "noise5"])"},
      {.title = "320 pairs, a weak first stage", .mothers = 2000, .compliance = 0.15},
      {.title = "640 pairs, weighted, in 40 clusters", .towns = 40},
      {.title = "640 pairs, a survey of 10 strata of 5 towns", .towns = 50, .survey = true},
      {.title = "320 pairs, a skewed outcome, no selection",
       .mothers = 2000,
       .selection = 0,
       .skewed = true},
      {.title = "320 pairs, a covariate that is rarely 1",
       .mothers = 2000,
       .options = R"("controls": ["age", "rare"])",
       .draws = 300},
      {.title = "50 pairs, a skewed outcome", .mothers = 300, .skewed = true, .draws = 300}};
  std::vector<Scenario> scenarios;
  scenarios.reserve(designs.size() + 1);
  for (const BirthsDesign& design : designs) {
    scenarios.push_back(
        {"twin-iv", design.title, design.draws, [design](Random& random, Findings& findings) {
           const std::string siblings =
               design.selection > 0 ? "" : R"(, "same_sex_siblings": "siblings")";
           findInTwinIv(findings, runTwinIv(design, random, R"("placebos": ["before"])" + siblings),
                        design);
         }});
  }
  scenarios.push_back({"twin-iv", "320 pairs, 200 bootstrap draws", 120, findInBootstrap});
  return scenarios;
}

void findRates(Findings& findings, const Report& report) {
  const auto add = [&](const char* what, const std::string& rate, double truth) {
    const ReportTable& table = report.table("rates");
    findings.interval(
        what, report,
        {testing::cellOf(table, {}, rate + "_low"), testing::cellOf(table, {}, rate + "_high")},
        truth);
  };
  add("All twins", "all", 12);
  add("Dizygotic", "dizygotic", 8);
  add("Monozygotic", "monozygotic", 4);
}

// 4 monozygotic and 8 dizygotic pairs per 1,000.
Scenario ratesScenario(std::string title, int deliveries, double weightSpread) {
  const auto run = [=](Random& random, Findings& findings) {
    std::vector<double> twins, sameSex, weights(deliveries);
    random.fillNormal(weights);
    for (double& weight : weights) {
      const double lot = 1000 * random.uniform();
      twins.push_back(lot < 12 ? 1 : 0);
      sameSex.push_back(lot < 8 ? 1 : 0);
      weight = std::exp(weightSpread * weight);
    }
    const Report report = testing::runAnalysis(
        "twin-rates", R"({"data": "d", "twins": "t", "same_sex": "s", "weights": "w"})",
        {{"d", tableOf({{"t", twins}, {"s", sameSex}, {"w", weights}})}});
    findRates(findings, report);
  };
  return {"twin-rates", std::move(title), 1000, run};
}

// The same rates on average, but towns differ in the dizygotic one.
void findInSurveyRates(Random& random, Findings& findings) {
  std::vector<double> twins, sameSex, weights, towns, strata;
  for (int town = 0; town < 60; ++town) {
    const double dizygotic = random.uniform(0, 16);
    for (int delivery = 0; delivery < 400; ++delivery) {
      const double lot = 1000 * random.uniform();
      twins.push_back(lot < 4 + dizygotic ? 1 : 0);
      sameSex.push_back(lot < 4 + dizygotic / 2 ? 1 : 0);
      weights.push_back(1 + town % 3);
      towns.push_back(town);
      strata.push_back(town % 15);
    }
  }
  const Table births =
      tableOf({{"t", twins}, {"s", sameSex}, {"w", weights}, {"town", towns}, {"st", strata}});
  const Report report = testing::runAnalysis(
      "twin-rates", R"({"data": "d", "twins": "t", "same_sex": "s"})",
      {{"d", testing::withDesign(births, {.weights = "w", .strata = "st", .clusters = "town"})}});
  findRates(findings, report);
}

Scenario sexesScenario(int pairs) {
  const auto run = [=](Random& random, Findings& findings) {
    std::array<int, 4> counts{};
    for (int pair = 0; pair < pairs; ++pair) ++counts[random.below(4)];
    const Report report = testing::runAnalysis(
        "twin-rates",
        fmt::format(R"({{"girl_girl": {}, "girl_boy": {}, "boy_girl": {}, "boy_boy": {}}})",
                    counts[0], counts[1], counts[2], counts[3]));
    findings.size("Independent sexes", report, report.value("p"));
    findings.size("Weinberg’s rule", report,
                  testing::cellOf(report.table("tests"), {{"test", "weinberg"}}, "p"));
    static const std::regex kInterval(R"(interval ([\d.]+) to ([\d.]+))");
    if (std::smatch ends; std::regex_search(report.table("pairs").notes[0], ends, kInterval)) {
      findings.interval("Share of boys", report, {std::stod(ends[1]), std::stod(ends[2])}, 0.5);
    }
  };
  return {"twin-rates", fmt::format("{} dizygotic pairs", pairs), 2000, run};
}

std::vector<Scenario> twinRatesScenarios() {
  return {ratesScenario("10,000 deliveries", 10000, 0),
          ratesScenario("1,000 deliveries", 1000, 0),
          ratesScenario("3,000 deliveries with very unequal weights", 3000, 1),
          {"twin-rates", "24,000 deliveries, a survey of 15 strata of 4 towns", 1000,
           findInSurveyRates},
          sexesScenario(30),
          sexesScenario(500)};
}

KINSCOPE_AUDIT(twinIvScenarios)
KINSCOPE_AUDIT(twinRatesScenarios)

}  // namespace
}  // namespace kinscope::audit
