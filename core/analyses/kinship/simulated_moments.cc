#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/kinship/kinship.h"
#include "core/analyses/kinship/labels.h"
#include "core/analyses/kinship/true_model_options.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/prediction.h"
#include "core/pedigree/correlation_origin.h"

namespace kinscope::kinship {
namespace {

class SimulatedMoments final : public Simulator {
 public:
  SimulatedMoments()
      : Simulator({.kind = "kinship-moments",
                   .title = "A table of kinship correlations",
                   .help = "The correlations that a kinship model implies, each with the sampling "
                           "error of its own independent sample of pairs."}) {}

  Table generate(const Inputs& inputs, std::size_t, Progress&) const override {
    const Calibration truth = inputs[truth_];
    const Model model = truth.specification.model;
    std::vector<Path> paths =
        pathsOf(model == Model::MaleLine ? PathSet::MaleLine : inputs[kinships_]);
    std::erase_if(paths, [&](const Path& path) { return !covers(model, path); });
    const std::vector<double> exact = predict(truth, paths);

    const double pairs = inputs[pairs_];
    Random random(inputs[seed_]);
    std::vector<std::string> names, texts;
    std::vector<double> observed;
    for (std::size_t i = 0; i < paths.size(); ++i) {
      names.push_back(plainName(paths[i]));
      texts.push_back(paths[i].text());
      // Fisher's transformation of a sample correlation is close to normal.
      const double centre = std::atanh(std::clamp(exact[i], -1.0, 1.0));
      observed.push_back(std::tanh(centre + random.normal() / std::sqrt(pairs - 3)));
    }
    Table table({Column::text("kinship", names), Column::text("path", texts),
                 Column::numeric("correlation", std::move(observed)),
                 Column::numeric("pairs", std::vector(paths.size(), pairs)),
                 Column::numeric("true_correlation", std::vector(exact))});
    table.setOrigin(std::make_shared<pedigree::ModelOrigin>(truth));
    table.notes.push_back(
        fmt::format("Simulated from the {} model, with {} independent pairs of "
                    "each kinship and the seed {}.",
                    modelName(model), withCommas(inputs[pairs_]), inputs[seed_]));
    return table;
  }

 private:
  TrueModelOptions truth_{options_, modelChoices(Model::Latent)};
  ChoiceOption<PathSet> kinships_{
      options_,
      {"kinships", "Kinships", "Each with every combination of the sexes.", "",
       [this](const Inputs& inputs) { return inputs[truth_.model] != Model::MaleLine; }},
      pathSetChoices(PathSet::DistantInLaws)};
  IntegerOption pairs_{options_,
                       {"pairs", "Pairs", "The sample size behind each correlation."},
                       {.fallback = 50000, .min = 20, .max = 1e9}};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Simulator> makeSimulatedMoments() {
  return std::make_unique<SimulatedMoments>();
}

}  // namespace kinscope::kinship
