#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/analyses/estimate_report.h"
#include "core/analyses/mobility/summary_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

Cell groupCell(const GroupMobility& group) {
  return (group.label.empty() ? Cell::keyed("_all", "All") : Cell(group.label))
      .restingOn(group.basis);
}

ReportColumn groupColumn(const MobilityProblem& problem) {
  return {"group", problem.group ? problem.group->title() : ""};
}

// The cells, each resting on the quantity.
std::vector<Cell> restingOn(const Quantity& quantity, std::vector<Cell> cells) {
  for (Cell& cell : cells) cell = cell.restingOn(quantity.name.basis);
  return cells;
}

// Measure after measure, with the usual ones open. Many groups follow all of the whole's measures.
ReportTable measuresTable(const MobilityProblem& problem, const MobilityResult& result) {
  ReportTable table{.name = "measures",
                    .title = "Persistence between the generations",
                    .columns = joined(joined({{"measure", "Measure"}, groupColumn(problem)},
                                             intervalColumns(problem.level)),
                                      {{"n", "Rows", Format::count()}})};
  const auto add = [&](std::span<const GroupMobility* const> groups) {
    for (const MobilityMeasure measure : measuresOf(problem)) {
      for (const GroupMobility* group : groups) {
        const Quantity& quantity = (*group)[measure];
        const Cell name = Cell::keyed(quantity.name.key, quantity.name.title);
        table.add(joined(joined({name, groupCell(*group)},
                                restingOn(quantity, intervalCells(quantity.estimate))),
                         {quantity.people}),
                  group->basis);
      }
    }
  };
  const std::vector<const GroupMobility*> groups = result.wholeAndGroups();
  const std::size_t together = result.groups.size() > kMostGroupPanels ? 1 : groups.size();
  add(std::span(groups).first(together));
  add(std::span(groups).subspan(together));
  table.openRows = kUsualMeasures.size() * together;
  if (!problem.logarithms) table.notes = {"The slope is the elasticity if both are logarithms."};
  return table;
}

ReportTable boundsTable(const MobilityProblem& problem, const MobilityResult& result) {
  const std::string level = percentText(problem.level);
  ReportTable table{
      .name = "bounds",
      .title = "Bounds on the mean rank of children from the bottom half",
      .columns = {{"measure", ""},
                  groupColumn(problem),
                  {"lower", "Lower bound", Format::fixed(2)},
                  {"upper", "Upper bound", Format::fixed(2)},
                  {"low", level + " low", Format::fixed(2)},
                  {"high", level + " high", Format::fixed(2)}},
      .notes = {"The parents have few distinct values, so it is not known which of those at the "
                "median are in the bottom half. The bounds hold if children’s mean rank does not "
                "fall as their parents’ rises. The confidence set covers both bounds."}};
  for (const GroupMobility* group : result.wholeAndGroups()) {
    const Quantity& lower = (*group)[MobilityMeasure::LowerBound];
    const Estimate& upper = (*group)[MobilityMeasure::UpperBound].estimate;
    table.add(joined({Cell::keyed("bottom-half", "Bottom half"), groupCell(*group)},
                     restingOn(lower, {lower.estimate.value, upper.value,
                                       std::clamp(lower.estimate.interval.low, 0.0, 100.0),
                                       std::clamp(upper.interval.high, 0.0, 100.0)})),
              group->basis);
  }
  if (result.groups.size() > kMostGroupPanels) table.openRows = 1;
  return table;
}

ReportTable groupTests(const MobilityProblem& problem, const MobilityResult& result) {
  ReportTable table = testTable("tests", "Do the groups differ?");
  for (auto [key, slopes, test] :
       {std::tuple("equal-elasticities", problem.logarithms ? "elasticities" : "slopes",
                   result.equalSlopes),
        {"equal-rank-slopes", "rank-rank slopes", result.equalRankSlopes}}) {
    if (std::isinf(test.denominator)) test.denominator = kMissing;
    addTest(table, key, fmt::format("F: equal {}", slopes), test);
  }
  if (result.groups.size() > MobilityResult::kMostGroupsInWaldTest &&
      !problem.hasClassicalErrors()) {
    table.notes = {"Score tests, which hold for many small groups."};
  }
  return table;
}

void addTransitionTables(Report& report, const MobilityProblem& problem,
                         const MobilityResult& result) {
  const ReportColumn parentColumn{"parent", "Parent’s", Format::fixed(0)};
  ReportTable matrix{.name = "transitions",
                     .title = "Transition matrix: shares of children by quantile group",
                     .columns = {groupColumn(problem), parentColumn},
                     .folded = true};
  for (int q = 1; q <= problem.quantiles; ++q) {
    matrix.columns.push_back(
        {fmt::format("child_{}", q), fmt::format("Child in {}", q), Format::fixed(3)});
  }
  ReportTable cells{
      .name = "transition_cells",
      .title = "Transition matrix: errors of the cells",
      .columns =
          joined({groupColumn(problem), parentColumn, {"child", "Child’s", Format::fixed(0)}},
                 intervalColumns(problem.level)),
      .notes = {"The errors allow for the quantiles being estimated. Intervals are Wilson’s."},
      .folded = true};
  for (ReportColumn& column : std::span(cells.columns).subspan(3)) column.format = Format::fixed(3);
  std::vector<std::string> incomplete;
  for (const GroupMobility* group : result.wholeAndGroups()) {
    for (int parent = 0; parent < problem.quantiles; ++parent) {
      std::vector<Cell> shares = {groupCell(*group), parent + 1};
      for (int child = 0; child < problem.quantiles; ++child) {
        const Quantity& cell = group->cell(parent, child);
        const std::vector<Cell> numbers = restingOn(cell, intervalCells(cell.estimate));
        shares.push_back(numbers.front());
        cells.add(joined({groupCell(*group), parent + 1, child + 1}, numbers), group->basis);
      }
      matrix.add(std::move(shares), group->basis);
    }
    const bool lacksRow = isMissing((*group)[MobilityMeasure::Prais].estimate.value);
    if (lacksRow && !group->label.empty()) incomplete.push_back(inQuotes(group->label));
  }
  if (!incomplete.empty()) {
    const std::string note = fmt::format(
        "In {}, some quantile group has no parents, or too few rows or clusters for an error. What "
        "needs that row of the transition matrix is left empty.",
        listed(incomplete, "and", 6));
    matrix.notes.push_back(note);
    report.tables.front().notes.push_back(note);
  }
  report.tables.push_back(std::move(matrix));
  report.tables.push_back(std::move(cells));
}

// Stars would say nothing of a share or a rank, which nobody expects to be zero.
ModelSummary modelOf(const MobilityProblem& problem, const GroupMobility& group) {
  using enum MobilityMeasure;
  ModelSummary model{
      .title = group.label.empty() ? "Mobility" : problem.group->title() + " = " + group.label,
      .outcome = problem.child.status.title(),
      .statistics = {{"n", "Observations", group[RankSlope].people, Format::count(), group.basis}},
      .errors = problem.sample.errorWords(),
      .basis = group.basis,
      .key = group.label.empty() ? "all" : group.label};
  for (const MobilityMeasure measure : measuresOf(problem)) {
    const Quantity& quantity = group[measure];
    const bool tested = measure <= ExpectedElasticity && measure != Upward;
    model.coefficients.push_back({termCell(quantity.name), quantity.estimate.value,
                                  quantity.estimate.se, tested ? quantity.estimate.p : kMissing});
  }
  return model;
}

}  // namespace

void addSummaryTables(Report& report, const MobilityProblem& problem,
                      const MobilityResult& result) {
  report.tables = {measuresTable(problem, result)};
  if (result.groups.size() > 1) report.tables.push_back(groupTests(problem, result));
  if (result.pairs->hasCoarseParents()) report.tables.push_back(boundsTable(problem, result));
  addTransitionTables(report, problem, result);
  report.models = {modelOf(problem, result.all)};
  if (result.groups.size() > kMostGroupPanels) return;
  for (const GroupMobility& group : result.groups) report.models.push_back(modelOf(problem, group));
}

}  // namespace kinscope
