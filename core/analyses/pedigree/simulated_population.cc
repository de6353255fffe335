#include <fmt/core.h>

#include "core/analyses/kinship/labels.h"
#include "core/analyses/kinship/true_model_options.h"
#include "core/analyses/pedigree/pedigree.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/pedigree/correlation_origin.h"
#include "core/pedigree/population_tables.h"

namespace kinscope::pedigree {
namespace {

std::vector<Choice<kinship::Model>> modelsWithPopulations() {
  std::vector<Choice<kinship::Model>> models = kinship::modelChoices(kinship::Model::Latent);
  std::erase_if(models, [](const auto& each) { return each.value == kinship::Model::Assortative; });
  return models;
}

bool matters(kinship::Quantity quantity, const PopulationOptions& options) {
  using enum kinship::Quantity;
  if (quantity == AdoptiveZ) return options.adoption > 0;
  if (quantity >= HalfFather) return options.remarriage > 0;
  return quantity < TwinShare || options.twins > 0;
}

std::string populationNote(const PopulationOptions& options) {
  const kinship::Model model = options.model.specification.model;
  std::vector<std::string> values;
  for (const kinship::Parameter& parameter : options.model.specification.parameters()) {
    if (!matters(parameter.quantity, options)) continue;
    values.push_back(fmt::format("{} = {:.4g}", parameter.name(), options.model[parameter.name()]));
  }
  return fmt::format("Simulated: {} people in {} generations, from the {} model with {}; seed {}.",
                     withCommas(options.people), options.generations, modelName(model),
                     join(values, ", "), options.seed);
}

class SimulatedPopulation final : public Simulator {
 public:
  SimulatedPopulation()
      : Simulator({.kind = "population",
                   .title = "A population with pedigrees and surnames",
                   .help =
                       "Several generations who marry and pass on an outcome as a kinship model "
                       "says: as a register with parents’ ids, or as a census with two surnames.",
                   .tables = {{"register", "Register"}, {"census", "Census"}}}) {}

  Table generate(const Inputs& inputs, std::size_t table, Progress& progress) const override {
    const PopulationOptions options{
        .model = inputs[truth_],
        .people = static_cast<std::size_t>(inputs[people_]),
        .generations = inputs[generations_],
        .growth = inputs[growth_],
        .surnamePower = inputs[power_],
        .largestSurname = static_cast<std::size_t>(inputs[largestSurname_]),
        .newSurnames = inputs[newSurnames_],
        .remarriage = inputs[remarriage_],
        .twins = inputs[twins_],
        .identical = inputs[identical_],
        .unknownZygosity = inputs[unknownZygosity_],
        .adoption = inputs[adoption_],
        .seed = inputs[seed_]};
    if (options.remarriage + options.twins + options.adoption > 0 &&
        !hasAllKin(options.model.specification.model)) {
      throw Error(
          "The male-line model has no remarriage, twins or adoption. Choose another model.");
    }
    const Population population = simulatePopulation(options, progress);
    Table people =
        table == 0 ? registerOf(population) : censusOf(population, inputs[absent_], options.seed);
    people.setOrigin(std::make_shared<ModelOrigin>(options.model));
    people.notes.push_back(populationNote(options));
    return people;
  }

 private:
  static constexpr const char* kDemography = "Demography";
  static constexpr const char* kFamilies = "Remarriage, twins and adoption";

  IntegerOption people_{options_,
                        {"people", "People", "In all generations together."},
                        {.fallback = 100'000, .min = 200, .max = 30'000'000}};
  IntegerOption generations_{options_,
                             {"generations", "Generations", "A census holds the two youngest."},
                             {.fallback = 4, .min = 2, .max = 20}};
  kinship::TrueModelOptions truth_{options_, modelsWithPopulations(),
                                   kinship::KinQuantities::all()};
  NumberOption remarriage_{
      options_,
      {"remarriage", "Remarriage", "The share of couples of whom one marries again.", kFamilies},
      {.fallback = 0, .min = 0, .max = 1}};
  NumberOption twins_{options_,
                      {"twins", "Twin births", "Their share of all births.", kFamilies},
                      {.fallback = 0, .min = 0, .max = 1}};
  const Condition withTwins_ = [this](const Inputs& inputs) { return inputs[twins_] > 0; };
  NumberOption identical_{
      options_,
      {"identical", "Identical", "Their share of the pairs of twins.", kFamilies, withTwins_},
      {.fallback = 0.3, .min = 0, .max = 1}};
  NumberOption unknownZygosity_{
      options_,
      {"unknown_zygosity", "Zygosity unknown",
       "The share of the pairs of one sex for which it is not recorded.", kFamilies, withTwins_},
      {.fallback = 0, .min = 0, .max = 1}};
  NumberOption adoption_{options_,
                         {"adoption", "Adoption",
                          "The share of adoptees among the children who are no twins.", kFamilies},
                         {.fallback = 0, .min = 0, .max = 0.5}};
  NumberOption growth_{
      options_,
      {"growth", "Growth", "A generation’s size over that of the one before.", kDemography},
      {.fallback = 1.15, .min = 0.7, .max = 3}};
  NumberOption power_{options_,
                      {"power", "Power of surname sizes",
                       "Among the founders. Higher makes surnames rarer.", kDemography},
                      {.fallback = 1.6, .min = 1.05, .max = 6}};
  IntegerOption largestSurname_{
      options_,
      {"largest_surname", "Largest surname", "In men, among the founders.", kDemography},
      {.fallback = 500, .min = 1, .max = 1e6}};
  FlagOption newSurnames_{options_,
                          {"new_surnames", "New surnames arise",
                           "A few men take one, which keeps the power law.", kDemography},
                          false};
  NumberOption absent_{
      options_,
      {"absent", "Absent from the census",
       "The share of the older generation who have died or moved away.", kDemography},
      {.fallback = 0.15, .min = 0, .max = 0.9}};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Simulator> makeSimulatedPopulation() {
  return std::make_unique<SimulatedPopulation>();
}

}  // namespace kinscope::pedigree
