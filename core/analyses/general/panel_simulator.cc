#include "core/analyses/general/panel_simulator.h"

#include <array>
#include <cmath>

#include "core/stats/random.h"

namespace kinscope {
namespace {

constexpr int kFirstPanelAge = 25;
constexpr std::size_t kPanelAges = 31;
constexpr std::size_t kFamiliesPerArea = 10;
constexpr double kLifetimeSd = 0.5;
constexpr double kAreaShare = 0.25;  // of the variance of the fathers' lifetime incomes

struct PanelTruth : TableOrigin {
  double elasticity = 0, fanning = 0, noise = 0, persistence = 0;
};

void addCareer(std::vector<double>& incomes, double lifetime, const PanelTruth& truth,
               Random& random) {
  std::array<double, kPanelAges> shocks{};
  random.fillNormal(shocks);
  const double fresh = std::sqrt(1 - truth.persistence * truth.persistence);
  double transitory = shocks[0];
  for (std::size_t year = 0; year < kPanelAges; ++year) {
    if (year > 0) transitory = truth.persistence * transitory + fresh * shocks[year];
    const double stage = (kFirstPanelAge + static_cast<double>(year) - 40) / 15;
    const double profile = 10.5 + 0.3 * stage - 0.2 * stage * stage;
    incomes.push_back(profile + (1 + truth.fanning * stage) * lifetime + truth.noise * transitory);
  }
}

Table simulatePanel(const PanelTruth& truth, std::size_t families, std::uint64_t seed) {
  std::vector<double> family, age, father, son, stratum, area, weight;
  for (std::size_t i = 0; i < families; ++i) {
    // Half of all areas are poor, and two in three of those that are sampled.
    const std::size_t place = i / kFamiliesPerArea;
    const bool poor = place % 3 != 2;
    const double level = std::abs(Random(seed, 2 * place).normal()) * (poor ? -1 : 1);
    Random random(seed, 2 * i + 1);
    const double fathers =
        kLifetimeSd * (std::sqrt(kAreaShare) * level + std::sqrt(1 - kAreaShare) * random.normal());
    const double luck = kLifetimeSd * std::sqrt(1 - truth.elasticity * truth.elasticity);
    const double sons = truth.elasticity * fathers + luck * random.normal();
    addCareer(father, fathers, truth, random);
    addCareer(son, sons, truth, random);
    for (std::size_t year = 0; year < kPanelAges; ++year)
      age.push_back(kFirstPanelAge + static_cast<double>(year));
    family.resize(age.size(), static_cast<double>(i + 1));
    stratum.resize(age.size(), poor ? 1 : 2);
    area.resize(age.size(), static_cast<double>(place + 1));
    weight.resize(age.size(), poor ? 0.75 : 1.5);
  }
  Table table({Column::numeric("family", std::move(family), {"Family"}),
               Column::numeric("age", std::move(age), {"Age"}),
               Column::numeric("father", std::move(father), {"Father’s log income at that age"}),
               Column::numeric("son", std::move(son), {"Son’s log income at that age"}),
               Column::numeric("stratum", std::move(stratum),
                               {"Stratum", {{1, "poor areas"}, {2, "other areas"}}}),
               Column::numeric("area", std::move(area), {"Sampled area"}),
               Column::numeric("weight", std::move(weight), {"Sampling weight"})});
  table.setOrigin(std::make_shared<const PanelTruth>(truth));
  return table;
}

class PanelSimulator final : public Simulator {
 public:
  PanelSimulator()
      : Simulator({.kind = "panel",
                   .title = "A panel of fathers and sons",
                   .help = "Their incomes at each age from 25 to 55, in a survey that oversamples "
                           "poor areas."}) {}

  Table generate(const Inputs& inputs, std::size_t, Progress&) const override {
    PanelTruth truth;
    truth.elasticity = inputs[elasticity_];
    truth.fanning = inputs[fanning_];
    truth.noise = inputs[noise_];
    truth.persistence = inputs[persistence_];
    return simulatePanel(truth, inputs[families_], inputs[seed_]);
  }

 private:
  IntegerOption families_{options_,
                          {"n", "Families", "Each has a row for each age."},
                          {.fallback = 3000, .min = 60, .max = 600'000}};
  NumberOption elasticity_{options_,
                           {"elasticity", "Elasticity", "Of lifetime incomes: the truth."},
                           {.fallback = 0.5, .min = 0, .max = 0.95}};
  NumberOption noise_{options_,
                      {"noise", "Yearly noise", "The SD of log income around its path."},
                      {.fallback = 0.45, .min = 0, .max = 1}};
  NumberOption persistence_{
      options_,
      {"persistence", "Persistence of the noise", "Its correlation from one year to the next."},
      {.fallback = 0.5, .min = 0, .max = 0.99}};
  NumberOption fanning_{
      options_,
      {"fanning", "Fanning out", "How much of the lifetime gap is yet to open at 25."},
      {.fallback = 0.5, .min = 0, .max = 1}};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Simulator> makePanelSimulator() { return std::make_unique<PanelSimulator>(); }

void addPanelTruth(Report& report, const Table& table, const RegressionProblem& problem) {
  const auto* truth = table.origin<PanelTruth>();
  if (truth == nullptr || problem.controls.size() != 1 || !problem.endogenous.empty() ||
      !problem.outcome.name().starts_with("son") ||
      !problem.controls[0].column.name().starts_with("father")) {
    return;
  }
  report.values.push_back({"truth", "True elasticity", truth->elasticity, Format::fixed(3)});
  report.figures.front().panels.front().layers.emplace_back(Rule{"True elasticity",
                                                                 truth->elasticity,
                                                                 Direction::Vertical,
                                                                 Color::Ink,
                                                                 Stroke::Dashed,
                                                                 {},
                                                                 {Basis::impersonal()}});
}

}  // namespace kinscope
