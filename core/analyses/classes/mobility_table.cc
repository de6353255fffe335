#include "core/analyses/classes/class_report.h"
#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/mobility/counts_option.h"
#include "core/analyses/mobility/mobility.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/report/declarations.h"

namespace kinscope {
namespace {

class MobilityTable final : public Analysis {
 public:
  MobilityTable()
      : Analysis(
            {.kind = "mobility-table",
             .question = "Who stays in their parents’ class?",
             .method = "Mobility tables, Altham and unidiff",
             .topic = Topic::Mobility,
             .names = {"{origin} to {destination}, by {layer}", "{origin} to {destination}"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Column origin = inputs[origin_], destination = inputs[destination_];
    const std::optional<Column> layer = inputs[layer_];
    for (const Column* side : {&origin, &destination}) {
      const bool twice = (side != &origin && side->name() == origin.name()) ||
                         (layer && layer->name() == side->name());
      if (twice)
        throw Error("{} has two roles. Give each its own variable.", inQuotes(side->name()));
    }
    Needs needs{.columns = {origin, destination},
                .weights = inputs[weights_],
                .clusters = inputs[cluster_],
                .takesCounts = true};
    const Table data = counts_.countedData(inputs);
    const Sample sample(data, needs.add(layer));
    const ClassMobility result = measureClassMobility(
        {sample, origin, destination, layer, layer ? inputs[reference_] : "", inputs[level_]},
        workspace.progress());

    Report report{.figures = classFigures(result)};
    if (result.classes->hasDiagonal()) {
      report.values.push_back(
          {"stay", "Share who stay", result.stay.estimate.value, {}, result.stay.name.basis});
    }
    if (result.layers.size() == 1) {
      report.values.push_back({"altham", "Altham’s distance",
                               result.layers[0].altham.estimate.value, Format::fixed(1)});
    } else if (!isMissing(result.equalStrengths.p)) {
      report.values.push_back({"equal_strengths_p", "p, that the layers have the same φ",
                               result.equalStrengths.p, Format::pValue()});
    }
    report.values.push_back({"n", "People", sample.sampling().people(), Format::count()});
    declareValues(report);
    addSample(report, sample);
    addSummedWeightsWarning(report, data, inputs[weights_]);
    addClassTables(report, result);
    addClassRemarks(report, result);
    addFewClustersWarning(report, sample.sampling());
    addEstimates(report, result.estimates);
    return report;
  }

 private:
  std::vector<Keyword> layerLabels(const Inputs& inputs) const {
    std::vector<Keyword> labels;
    const std::optional<Column> layer = inputs[layer_];
    if (!layer) return labels;
    const Categories layers = categorize(*layer);
    if (layers.count() > CrossedClasses::kMostLayers) return labels;
    for (const std::string& label : layers.labels) labels.push_back({label, label});
    return labels;
  }

  DataOption data_{options_};
  ColumnOption origin_{
      options_,
      {"origin", "Origin", "The parent’s class or occupation."},
      data_,
      {.accepts = Accepts::Anything,
       .guesses = {"origin", "father_class", "parent_class", "father_*", "parent_*", "father"}}};
  ColumnOption destination_{
      options_,
      {"destination", "Destination", "The child’s class or occupation."},
      data_,
      {.accepts = Accepts::Anything,
       .guesses = {"destination", "son_class", "child_class", "son_*", "child_*", "son"}}};
  OptionalColumnOption layer_{options_,
                              {"layer", "Compare layers", "A table for each country or cohort."},
                              data_,
                              {.accepts = Accepts::Anything, .guesses = {"layer", "country"}}};
  CountsOption counts_{options_, data_};
  TextOption reference_{
      options_,
      {"reference", "Reference layer", "The one whose φ is 1. By default, the first in the file.",
       "", whenGiven(layer_)},
      {},
      [this](const Inputs& inputs) { return layerLabels(inputs); }};
  WeightsOption weights_{options_, data_};
  OptionalColumnOption cluster_{
      options_,
      {"cluster", "Clusters", "Groups whose errors may be correlated.", kInferenceSection},
      data_,
      {.accepts = Accepts::Anything}};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeMobilityTable() { return std::make_unique<MobilityTable>(); }

}  // namespace kinscope
