#include "core/analyses/estimate_report.h"
#include "core/analyses/family_guesses.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/mobility/counts_option.h"
#include "core/analyses/mobility/mobility.h"
#include "core/analyses/mobility/summary_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/report/declarations.h"

namespace kinscope {
namespace {

class MobilitySummary final : public Analysis {
 public:
  MobilitySummary()
      : Analysis({.kind = "mobility-summary",
                  .question = "How much do children resemble their parents?",
                  .method = "Elasticity, ranks and transitions",
                  .topic = Topic::Mobility,
                  .names = {"Mobility from {parent} to {child}, by {group}",
                            "Mobility from {parent} to {child}"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    if (inputs[child_].name() == inputs[parent_].name()) {
      throw Error("{} is both the child’s and the parent’s status. Choose two variables.",
                  inQuotes(inputs[child_].name()));
    }
    Needs needs = inputs[errors_].needs(inputs[weights_]);
    needs.add(inputs[child_]).add(inputs[parent_]).add(inputs[childAge_]).add(inputs[parentAge_]);
    needs.add(inputs[cohort_]).add(inputs[group_]);
    const Table data = counts_.countedData(inputs);
    const Sample sample(data, needs);
    const MobilityProblem problem{.sample = sample,
                                  .child = {inputs[child_], inputs[childAge_]},
                                  .parent = {inputs[parent_], inputs[parentAge_]},
                                  .logarithms = inputs[log_],
                                  .cohort = inputs[cohort_],
                                  .group = inputs[group_],
                                  .ties = inputs[ties_],
                                  .quantiles = inputs[quantiles_],
                                  .bins = inputs[bins_],
                                  .level = inputs[level_]};
    const MobilityResult result = measureMobility(problem, workspace.progress());

    const auto headline = [&](const char* name, MobilityMeasure measure) {
      const Quantity& quantity = result.all[measure];
      return Value{name, quantity.name.title, quantity.estimate.value, {}, quantity.name.basis};
    };
    Report report{.values = {headline("elasticity", MobilityMeasure::Slope),
                             headline("correlation", MobilityMeasure::Correlation),
                             headline("rank_slope", MobilityMeasure::RankSlope),
                             {"n", "Pairs", static_cast<double>(sample.size()), Format::count()}},
                  .figures = summaryFigures(problem, result)};
    declareValues(report);
    if (inputs[showRows_]) {
      report.figures.insert(report.figures.begin(), rowsFigure(result, StatusScale::Levels));
      report.figures.push_back(rowsFigure(result, StatusScale::Ranks));
    }
    addSample(report, sample);
    addSummedWeightsWarning(report, data, inputs[weights_]);
    addSummaryTables(report, problem, result);
    addSummaryRemarks(report, problem, result);
    addFewClustersWarning(report, sample.sampling());
    addEstimates(report, result.estimates);
    return report;
  }

 private:
  static constexpr const char* kAdjustments = "Ages, ranks and bins";

  DataOption data_{options_};
  ColumnOption child_{options_,
                      {"child", "Child’s status", "Such as income or years of schooling."},
                      data_,
                      {.guesses = childGuesses()}};
  ColumnOption parent_{options_,
                       {"parent", "Parent’s status", "The same measure, a generation earlier."},
                       data_,
                       {.guesses = parentGuesses()}};
  FlagOption log_{
      options_, {"log", "Take logarithms", "For incomes that are not in logs yet."}, false};
  OptionalColumnOption group_{
      options_,
      {"group", "Compare groups", "Such as regions, or sons and daughters."},
      data_,
      {.accepts = Accepts::Anything}};
  FlagOption showRows_{
      options_, {"show_rows", "Show the rows", "As a scatter, binned if they are many."}, false};
  OptionalColumnOption childAge_{
      options_,
      {"child_age", "Child’s age", "Adjusts for it and its square.", kAdjustments},
      data_};
  OptionalColumnOption parentAge_{
      options_,
      {"parent_age", "Parent’s age", "Adjusts for it and its square.", kAdjustments},
      data_};
  OptionalColumnOption cohort_{
      options_,
      {"cohort", "Rank within", "Such as the child’s year of birth.", kAdjustments},
      data_,
      {.accepts = Accepts::Anything}};
  NumberOption ties_{
      options_,
      {"ties", "Rank of tied values",
       "0 gives them their lowest rank, 0.5 the middle and 1 the highest.", kAdjustments},
      {.fallback = 0.5, .min = 0, .max = 1}};
  IntegerOption quantiles_{
      options_,
      {"quantiles", "Quantile groups", "The size of the transition matrix.", kAdjustments},
      {.fallback = 5, .min = 2, .max = 10}};
  IntegerOption bins_{options_,
                      {"bins", "Bins", "The points of the binned scatters.", kAdjustments},
                      {.fallback = 20, .min = 2, .max = 100}};
  WeightsOption weights_{options_, data_};
  CountsOption counts_{options_, data_, kInferenceSection};
  ErrorOptions errors_{options_, data_};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeMobilitySummary() {
  return std::make_unique<MobilitySummary>();
}

}  // namespace kinscope
