#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/twin_options.h"
#include "core/twins/simulated_mothers.h"
#include "core/uncles/simulated_conscripts.h"
#include "core/uncles/simulated_families.h"

namespace kinscope {
namespace {

constexpr MothersModel kUsualMothers;
constexpr FamiliesModel kUsualFamilies;
constexpr ConscriptsModel kUsualConscripts;

class MothersSimulator final : public Simulator {
 public:
  MothersSimulator()
      : Simulator({"mothers", "Mothers, some with twins",
                   "Twins at the second birth, with a known effect of a child and a known θ."}) {}

  Table generate(const Inputs& inputs, std::size_t, Progress& progress) const override {
    return simulateMothers({.mothers = static_cast<std::size_t>(inputs[mothers_]),
                            .effect = inputs[effect_],
                            .theta = inputs[theta_],
                            .selection = inputs[selection_],
                            .monozygoticRate = inputs[monozygotic_],
                            .dizygoticRate = inputs[dizygotic_],
                            .trend = inputs[trend_],
                            .shareOfBoys = inputs[shareOfBoys_],
                            .seed = inputs[seed_],
                            .birth = inputs[birth_],
                            .history = inputs[history_]},
                           progress);
  }

 private:
  static constexpr const char* kRates = "Twinning rates";
  static constexpr const char* kRecords = "What is recorded";

  IntegerOption mothers_{options_,
                         {"n", "Mothers", "The number of rows."},
                         {.fallback = kUsualMothers.mothers, .min = 100, .max = 2e7}};
  NumberOption effect_{options_,
                       {"effect", "True effect", "Of one more child on log earnings."},
                       {.fallback = kUsualMothers.effect, .min = -2, .max = 2}};
  NumberOption selection_{
      options_,
      {"selection", "Selection", "How much likelier career mothers are to have dizygotic twins."},
      {.fallback = kUsualMothers.selection, .min = -1, .max = 1}};
  NumberOption theta_{
      options_,
      {"theta", "True θ", "Selection into monozygotic twinning, relative to dizygotic."},
      {.fallback = kUsualMothers.theta, .min = -1, .max = 1}};
  SeedOption seed_{options_};
  NumberOption monozygotic_{
      options_,
      {"monozygotic_rate", "Monozygotic rate", "As a share of deliveries.", kRates},
      {.fallback = kUsualMothers.monozygoticRate, .min = 0, .max = 0.15}};
  NumberOption dizygotic_{options_,
                          {"dizygotic_rate", "Dizygotic rate", "As a share of deliveries.", kRates},
                          {.fallback = kUsualMothers.dizygoticRate, .min = 0, .max = 0.15}};
  NumberOption trend_{
      options_,
      {"trend", "Dizygotic trend", "The rate's relative rise from 1990 to 2000.", kRates},
      {.fallback = kUsualMothers.trend, .min = -1, .max = 1}};
  ShareOfBoysOption shareOfBoys_{options_, kRates};
  IntegerOption birth_{
      options_,
      {"birth", "Birth", "That at which twins may come: the first or the second.", kRecords},
      {.fallback = kUsualMothers.birth, .min = 1, .max = 2}};
  FlagOption history_{
      options_,
      {"history", "Work and health", "Adds them, and the level of education.", kRecords},
      false};
};

class UnclesSimulator final : public Simulator {
 public:
  UnclesSimulator()
      : Simulator({"uncles", "Sons, fathers and uncles",
                   "Abilities measured with error, and a mother who is never tested."}) {}

  Table generate(const Inputs& inputs, std::size_t, Progress& progress) const override {
    return simulateFamilies({.families = static_cast<std::size_t>(inputs[families_]),
                             .sons = static_cast<std::size_t>(inputs[sons_]),
                             .fatherEffect = inputs[father_],
                             .motherEffect = inputs[mother_],
                             .uncleEffect = inputs[uncle_],
                             .reliability = inputs[reliability_],
                             .brotherCorrelation = inputs[brothers_],
                             .siblingRatio = inputs[siblingRatio_],
                             .spouseCorrelation = inputs[spouses_],
                             .seed = inputs[seed_]},
                            progress);
  }

 private:
  static constexpr const char* kRelatives = "The relatives";

  IntegerOption families_{options_,
                          {"n", "Families", "The number of fathers."},
                          {.fallback = kUsualFamilies.families, .min = 20, .max = 5e6}};
  NumberOption father_{options_,
                       {"father_effect", "Father's effect", "Of his true ability on the son's."},
                       {.fallback = kUsualFamilies.fatherEffect, .min = -1, .max = 1}};
  NumberOption mother_{options_,
                       {"mother_effect", "Mother's effect", "Of her true ability on the son's."},
                       {.fallback = kUsualFamilies.motherEffect, .min = -1, .max = 1}};
  NumberOption reliability_{
      options_,
      {"reliability", "Reliability", "The share of a score's variance that is ability."},
      {.fallback = kUsualFamilies.reliability, .min = 0.05, .max = 1}};
  SeedOption seed_{options_};
  NumberOption brothers_{
      options_,
      {"brother_correlation", "Brothers' correlation", "In true ability.", kRelatives},
      {.fallback = kUsualFamilies.brotherCorrelation, .min = 0, .max = 0.95}};
  NumberOption siblingRatio_{options_,
                             {"sibling_ratio", "Sibling ratio",
                              "The brother–sister over the brothers' correlation.", kRelatives},
                             {.fallback = kUsualFamilies.siblingRatio, .min = 0, .max = 2}};
  NumberOption spouses_{
      options_,
      {"spouse_correlation", "Spouses' correlation", "In true ability.", kRelatives},
      {.fallback = kUsualFamilies.spouseCorrelation, .min = -0.95, .max = 0.95}};
  NumberOption uncle_{options_,
                      {"uncle_effect", "Uncle's own effect",
                       "Anything but 0 makes the instrument invalid.", kRelatives},
                      {.fallback = kUsualFamilies.uncleEffect, .min = -1, .max = 1}};
  IntegerOption sons_{
      options_,
      {"sons", "Sons per family", "Brothers share a value of “family”.", kRelatives},
      {.fallback = kUsualFamilies.sons, .min = 1, .max = 5}};
};

class ConscriptsSimulator final : public Simulator {
 public:
  ConscriptsSimulator()
      : Simulator({"conscripts",
                   "A register of draft tests",
                   "Ten abilities of sons, fathers and uncles, with gaps in the records.",
                   {{"sons", "Sons, with their relatives"},
                    {"measures", "A row for each son and ability"},
                    {"siblings", "Parents, with their brothers"}}}) {}

  Table generate(const Inputs& inputs, std::size_t table, Progress& progress) const override {
    constexpr ConscriptsTable kTables[] = {ConscriptsTable::Sons, ConscriptsTable::Measures,
                                           ConscriptsTable::Siblings};
    return simulateConscripts({static_cast<std::size_t>(inputs[families_]), inputs[father_],
                               inputs[mother_], inputs[seed_]},
                              kTables[table], progress);
  }

 private:
  IntegerOption families_{options_,
                          {"n", "Families", "The number of fathers."},
                          {.fallback = kUsualConscripts.families, .min = 100, .max = 1e6}};
  NumberOption father_{options_,
                       {"father_effect", "Father's effect", "Of his true ability on the son's."},
                       {.fallback = kUsualConscripts.fatherEffect, .min = 0, .max = 0.55}};
  NumberOption mother_{options_,
                       {"mother_effect", "Mother's effect", "Of her true ability on the son's."},
                       {.fallback = kUsualConscripts.motherEffect, .min = 0, .max = 0.55}};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Simulator> makeMothersSimulator() {
  return std::make_unique<MothersSimulator>();
}

std::unique_ptr<const Simulator> makeUnclesSimulator() {
  return std::make_unique<UnclesSimulator>();
}

std::unique_ptr<const Simulator> makeConscriptsSimulator() {
  return std::make_unique<ConscriptsSimulator>();
}

}  // namespace kinscope
