#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/family_guesses.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/mobility/interval_columns.h"
#include "core/analyses/mobility/mobility.h"
#include "core/analyses/mobility/summary_remarks.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

// The groups, or all rows if there are none.
std::span<const GroupMobility> drawnGroups(const MobilityResult& result) {
  return result.groups.empty() ? std::span(&result.all, 1) : std::span(result.groups);
}

Cell groupCell(const GroupMobility& group) {
  return group.label.empty() ? Cell::keyed("_all", "All") : Cell(group.label);
}

std::string statusTitle(const Generation& generation, const MobilityProblem& problem) {
  return generation.status.title() + (problem.logarithms ? ", logarithm" : "") +
         (generation.age ? ", age-adjusted" : "");
}

Figure binnedFigure(const MobilityProblem& problem, const MobilityResult& result, bool ranks) {
  constexpr Marker kMarkers[] = {Marker::Dot, Marker::OpenSquare, Marker::Diamond, Marker::Ring,
                                 Marker::Triangle};
  Panel panel{.x = {statusTitle(problem.parent, problem)},
              .y = {statusTitle(problem.child, problem)}};
  if (ranks) {
    panel.x = {problem.parent.status.title() + ", rank", 0, 100};
    panel.y = {problem.child.status.title() + ", mean rank"};
  }
  std::size_t index = 0;
  for (const GroupMobility& group : drawnGroups(result)) {
    const Association& fit = ranks ? group.ranks : group.levels;
    const Color color = seriesColor(index);
    const Marker marker = kMarkers[index++ % std::size(kMarkers)];
    if (isMissing(fit.slope.value)) continue;
    const std::string label = group.label.empty()
                                  ? "Slope " + formatNumber(fit.slope.value)
                                  : fmt::format("{} = {}: slope {}", problem.group->title(),
                                                group.label, formatNumber(fit.slope.value));
    const std::vector<double> ends = {fit.binParent.front(), fit.binParent.back()};
    panel.layers.emplace_back(
        Line{label,
             ends,
             {fit.intercept + fit.slope.value * ends[0], fit.intercept + fit.slope.value * ends[1]},
             color});
    panel.layers.emplace_back(Points{
        .label = label, .x = fit.binParent, .y = fit.binChild, .color = color, .marker = marker});
  }
  return {.name = ranks ? "ranks" : "scatter",
          .title = ranks ? "Rank against rank" : "Child against parent",
          .caption = fmt::format("Means in up to {} bins of the parents, and the line fitted to "
                                 "the rows themselves.",
                                 problem.bins),
          .panels = {std::move(panel)}};
}

Figure transitionFigure(const MobilityProblem& problem, const MobilityResult& result) {
  std::vector<double> places;
  for (int q = 1; q <= problem.quantiles; ++q) places.push_back(q);
  Figure figure{.name = "transitions",
                .title = "Transition matrix",
                .caption = fmt::format("Where the children of each group of parents end up, from 1 "
                                       "(lowest) to {}. Each column sums to 100.",
                                       problem.quantiles)};
  for (const GroupMobility& group : drawnGroups(result)) {
    HeatMap map{.label = "Children (%)", .x = places, .y = places};
    map.printDecimals = result.groups.size() > 1 || problem.quantiles > 6 ? 0 : 1;
    for (int child = 0; child < problem.quantiles; ++child) {
      for (const auto& shares : group.transitions) map.values.push_back(100 * shares[child]);
    }
    figure.panels.push_back({problem.group ? problem.group->title() + " = " + group.label : "",
                             {.title = "Parent’s quantile group", .wholeNumbers = true},
                             {.title = "Child’s quantile group", .wholeNumbers = true},
                             {std::move(map)}});
  }
  if (figure.panels.size() == 1) return figure;
  figure.columns = 2;
  figure.aspect = 0.44 * std::ceil(static_cast<double>(figure.panels.size()) / 2);
  return figure;
}

void addSummaryTables(Report& report, const MobilityProblem& problem,
                      const MobilityResult& result) {
  const ReportColumn groupColumn{"group", problem.group ? problem.group->title() : ""};
  ReportTable measures{.name = "measures",
                       .title = "Persistence between the generations",
                       .columns = joined(joined({{"measure", "Measure"}, groupColumn},
                                                intervalColumns(problem.level)),
                                         {{"n", "Rows", Format::count()}})};
  for (const MobilityMeasure measure : kMobilityMeasures) {
    for (const GroupMobility* group : result.wholeAndGroups()) {
      const Association& fit =
          scaleOf(measure) == StatusScale::Ranks ? group->ranks : group->levels;
      measures.add(joined(joined({termCell(nameOf(measure, problem)), groupCell(*group)},
                                 intervalCells((*group)[measure])),
                          {fit.rows}));
    }
  }
  if (!problem.logarithms) measures.notes = {"The slope is the elasticity if both are logarithms."};
  report.tables.push_back(std::move(measures));

  if (result.groups.size() > 1) {
    ReportTable tests = testTable("tests", "Do the groups differ?");
    addTest(tests, "equal-elasticities",
            problem.logarithms ? "F: equal elasticities" : "F: equal slopes", result.equalSlopes);
    addTest(tests, "equal-rank-slopes", "F: equal rank-rank slopes", result.equalRankSlopes);
    report.tables.push_back(std::move(tests));
  }

  ReportTable transitions{.name = "transitions",
                          .title = "Transition matrix: shares of children by quantile group",
                          .columns = {groupColumn, {"parent", "Parent’s", Format::count()}},
                          .folded = true};
  for (int q = 1; q <= problem.quantiles; ++q) {
    transitions.columns.push_back(
        {fmt::format("child_{}", q), fmt::format("Child in {}", q), Format::fixed(3)});
  }
  for (const GroupMobility* group : result.wholeAndGroups()) {
    for (int q = 0; q < problem.quantiles; ++q) {
      const std::vector<double>& shares = group->transitions[q];
      transitions.add(joined<Cell>({groupCell(*group), q + 1}, {shares.begin(), shares.end()}));
    }
  }
  report.tables.push_back(std::move(transitions));
}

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
    const Sample sample(inputs[data_], needs);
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

    Report report{
        .values = {{"elasticity", nameOf(MobilityMeasure::Slope, problem).title,
                    result.all.levels.slope.value},
                   {"correlation", "Correlation", result.all.correlation.value},
                   {"rank_slope", "Rank-rank slope", result.all.ranks.slope.value},
                   {"n", "Pairs", static_cast<double>(sample.size()), Format::count()}},
        .figures = {binnedFigure(problem, result, true), transitionFigure(problem, result),
                    binnedFigure(problem, result, false)}};
    addSample(report, sample);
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
  ErrorOptions errors_{options_, data_};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeMobilitySummary() {
  return std::make_unique<MobilitySummary>();
}

}  // namespace kinscope
