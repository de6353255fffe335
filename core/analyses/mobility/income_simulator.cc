#include "core/analyses/mobility/mobility.h"
#include "core/mobility/income_simulation.h"

namespace kinscope {
namespace {

class IncomeSimulator final : public Simulator {
 public:
  IncomeSimulator()
      : Simulator({.kind = "incomes",
                   .title = "Incomes of fathers and sons",
                   .help = "An elasticity that varies with the father’s schooling.",
                   .tables = {{"linked", "Sons with their own fathers"},
                              {"sons", "Sons, without their fathers’ incomes"},
                              {"pseudo-fathers", "Other men of the fathers’ generation"}}}) {}

  Table generate(const Inputs& inputs, std::size_t table, Progress&) const override {
    constexpr IncomeTable kTables[] = {IncomeTable::Linked, IncomeTable::Sons,
                                       IncomeTable::PseudoFathers};
    const IncomeWorld world{inputs[shape_], inputs[elasticity_], inputs[spread_],
                            inputs[error_], inputs[direct_],     inputs[wholeYears_]};
    Table people = simulateIncomes(world, kTables[table], inputs[rows_], inputs[seed_]);
    if (inputs[ages_]) addAges(people, kTables[table], inputs[seed_]);
    return people;
  }

 private:
  IntegerOption rows_{options_,
                      {"n", "Rows", "The size of the sample."},
                      {.fallback = 5000, .min = 20, .max = 20e6}};
  ChoiceOption<CurveShape> shape_{options_,
                                  {"shape", "True curve", "How the elasticity follows schooling."},
                                  {{CurveShape::Hump, "hump", "Highest in the middle"},
                                   {CurveShape::Flat, "flat", "Flat"},
                                   {CurveShape::Rising, "rising", "Rising"},
                                   {CurveShape::Falling, "falling", "Falling"},
                                   {CurveShape::Valley, "valley", "Lowest in the middle"}}};
  NumberOption elasticity_{options_,
                           {"elasticity", "Elasticity", "Midway between its lowest and highest."},
                           {.fallback = 0.4, .min = -1, .max = 1}};
  NumberOption spread_{
      options_,
      {"spread", "Spread", "From its lowest to its highest.", "",
       [this](const Inputs& inputs) { return inputs[shape_] != CurveShape::Flat; }},
      {.fallback = 0.3, .min = 0, .max = 1}};
  NumberOption error_{
      options_,
      {"measurement_error", "Measurement error", "Its SD in one year of the father’s log income."},
      {.fallback = 0.4, .min = 0, .max = 2}};
  NumberOption direct_{options_,
                       {"schooling_effect", "Direct effect of schooling",
                        "Of a year of the father’s, on the son’s log income.", "Schooling"},
                       {.fallback = 0, .min = -0.2, .max = 0.2}};
  FlagOption wholeYears_{
      options_, {"whole_years", "Whole years", "Otherwise it is continuous.", "Schooling"}, true};
  FlagOption ages_{
      options_, {"ages", "Ages", "Adds them. They have no bearing on income.", "Ages"}, false};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Simulator> makeIncomeSimulator() {
  return std::make_unique<IncomeSimulator>();
}

}  // namespace kinscope
