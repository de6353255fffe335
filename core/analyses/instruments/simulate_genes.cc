#include <algorithm>

#include "core/analyses/instruments/gene_report.h"
#include "core/analyses/instruments/instruments.h"
#include "core/base/error.h"

namespace kinscope {
namespace {

constexpr GeneSimulation kUsualGenes;
constexpr const char* kOpenSection = "What the paper leaves open";

// Nothing stands for the three distributions of the paper.
using ActionOption = ChoiceOption<std::optional<GeneAction>>;

std::vector<Choice<std::optional<GeneAction>>> actionChoices() {
  std::vector<Choice<std::optional<GeneAction>>> choices = {{std::nullopt, "all", "All three"}};
  for (const GeneAction action :
       {GeneAction::Normal, GeneAction::Uniform, GeneAction::UShaped, GeneAction::Additive}) {
    choices.push_back({action, actionCell(action).key(), actionCell(action).label()});
  }
  return choices;
}

std::vector<GeneAction> actionsOf(std::optional<GeneAction> chosen) {
  if (chosen) return {*chosen};
  return {GeneAction::Normal, GeneAction::Uniform, GeneAction::UShaped};
}

class SimulateGenes final : public Analysis {
 public:
  SimulateGenes()
      : Analysis({.kind = "simulate-genes",
                  .question = "Do shared genes bias the uncle instrument?",
                  .method = "Simulated dominance and epistasis",
                  .topic = Topic::Instruments,
                  .citation = kUnclesCitation,
                  .takes = Takes::nothing(),
                  .names = {"Uncles as instruments, on simulated genes"},
                  .hasEstimates = false}) {}

  std::vector<Preset> presets() const override {
    return {{"Quick look",
             "All nine columns, 20 repetitions each.",
             {{"dominance", "all"}, {"epistasis", "all"}, {"repetitions", 20}}},
            {"Table B1",
             "All nine columns, with the paper's 300 repetitions.",
             {{"dominance", "all"}, {"epistasis", "all"}, {"repetitions", 300}}},
            {"Additive genes",
             "No dominance and no epistasis, so no bias.",
             {{"dominance", "additive"}, {"epistasis", "additive"}, {"repetitions", 300}}}};
  }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    GeneSimulation simulation{.genetics = {.genes = inputs[genes_],
                                           .alleleShape = inputs[alleleShape_],
                                           .normalSd = inputs[normalSd_],
                                           .uShape = inputs[uShape_],
                                           .pairRule = inputs[pairRule_],
                                           .mainWeight = inputs[mainWeight_],
                                           .pairWeight = inputs[pairWeight_]},
                              .people = static_cast<std::size_t>(inputs[people_]),
                              .spouseCorrelation = inputs[spouses_],
                              .grandparentCorrelation = inputs[grandparents_],
                              .repetitions = inputs[repetitions_],
                              .seed = inputs[seed_]};
    std::vector<GeneCase> cases;
    for (const GeneAction dominance : actionsOf(inputs[dominance_])) {
      for (const GeneAction epistasis : actionsOf(inputs[epistasis_])) {
        cases.push_back({dominance, epistasis});
      }
    }
    workspace.progress().begin("Simulating three generations",
                               cases.size() * simulation.repetitions);
    for (GeneCase& one : cases) {
      simulation.genetics.dominance = one.dominance;
      simulation.genetics.epistasis = one.epistasis;
      one.repetitions = simulateGenes(simulation, workspace.progress());
      std::erase_if(one.repetitions,
                    [](const UncleSlopes& slopes) { return isMissing(slopes.bias); });
      if (one.repetitions.size() < 2) {
        throw Error(
            "The trait varies in fewer than two repetitions. Use more genes, a larger allele "
            "shape, or weights above zero.");
      }
    }
    return geneReport(cases, simulation);
  }

 private:
  ActionOption dominance_{
      options_, {"dominance", "Dominance", "How its degree varies over genes."}, actionChoices()};
  ActionOption epistasis_{options_,
                          {"epistasis", "Epistasis", "How its degree varies over pairs of genes."},
                          actionChoices()};
  IntegerOption repetitions_{options_,
                             {"repetitions", "Repetitions", "For each column of the table."},
                             {.fallback = kUsualGenes.repetitions, .min = 2, .max = 100000}};
  IntegerOption people_{options_,
                        {"n", "People", "Of each relation, such as fathers."},
                        {.fallback = kUsualGenes.people, .min = 50, .max = 200000}};
  IntegerOption genes_{options_,
                       {"genes", "Genes", "They interact in pairs."},
                       {.fallback = kUsualGenes.genetics.genes, .min = 2, .max = 5000}};
  SeedOption seed_{options_};
  NumberOption alleleShape_{
      options_,
      {"allele_shape", "Allele shape", "Frequencies are Beta(a, a); a small a makes alleles rare.",
       kOpenSection},
      {.fallback = kUsualGenes.genetics.alleleShape, .min = 0.02, .max = 100}};
  NumberOption normalSd_{options_,
                         {"normal_sd", "Spread of the normal case",
                          "Its standard deviation around 0.5.", kOpenSection},
                         {.fallback = kUsualGenes.genetics.normalSd, .min = 0, .max = 1}};
  NumberOption uShape_{
      options_,
      {"u_shape", "Shape of the U-shaped case", "Its degrees are Beta(a, a).", kOpenSection},
      {.fallback = kUsualGenes.genetics.uShape, .min = 0.02, .max = 1}};
  NumberOption spouses_{options_,
                        {"spouse_correlation", "Parents' correlation",
                         "The strength of sorting on the trait.", kOpenSection},
                        {.fallback = kUsualGenes.spouseCorrelation, .min = 0, .max = 1}};
  NumberOption grandparents_{options_,
                             {"grandparent_correlation", "Grandparents' correlation",
                              "0 matches them at random.", kOpenSection},
                             {.fallback = kUsualGenes.grandparentCorrelation, .min = 0, .max = 1}};
  ChoiceOption<PairRule> pairRule_{
      options_,
      {"pair_rule", "A pair's term", "How two genes combine.", kOpenSection},
      {{PairRule::Masking, "masking", "Weighted mean; aa is masked"},
       {PairRule::Product, "product", "Product"}}};
  NumberOption mainWeight_{options_,
                           {"main_weight", "Weight of single genes",
                            "The standard deviation of their weights.", kOpenSection},
                           {.fallback = kUsualGenes.genetics.mainWeight, .min = 0, .max = 100}};
  NumberOption pairWeight_{
      options_,
      {"pair_weight", "Weight of pairs", "The standard deviation of their weights.", kOpenSection},
      {.fallback = kUsualGenes.genetics.pairWeight, .min = 0, .max = 100}};
};

}  // namespace

std::unique_ptr<const Analysis> makeSimulateGenes() { return std::make_unique<SimulateGenes>(); }

}  // namespace kinscope
