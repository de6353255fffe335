#include "core/analyses/classes/class_report.h"
#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/mobility/mobility.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/survey.h"
#include "core/report/declarations.h"

namespace kinscope {
namespace {

// The table, with the column as its frequency weights.
Table withCounts(Table table, const std::optional<Column>& counts) {
  if (!counts) return table;
  if (const auto& survey = table.survey) {
    if (survey->frequency && survey->weights && survey->weights->name() == counts->name()) {
      return table;
    }
    throw Error(
        "The data set has a design of its own ({}). Clear the counts, or make {} that design’s "
        "frequency weights.",
        survey->summary(), inQuotes(counts->name()));
  }
  table.survey = std::make_shared<const Survey>(
      Table({*counts}), SurveyDesign{.weights = counts->name(), .frequency = true});
  return table;
}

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
    const Sample sample(withCounts(inputs[data_], inputs[counts_]), needs.add(layer));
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
  OptionalColumnOption counts_{
      options_,
      {"counts", "Counts", "The people in each row, if the rows are cells of a table."},
      data_,
      {.guesses = {"freq", "frequency", "count", "people"}}};
  TextOption reference_{
      options_,
      {"reference", "Reference layer", "The one whose φ is 1. By default, the first in the file.",
       "", [this](const Inputs& inputs) { return inputs.has(layer_); }},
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
