#include "core/analyses/siblings/sibling_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/text.h"
#include "core/report/declarations.h"

namespace kinscope::siblings {
namespace {

const Estimate& estimateAt(const Result& result, Index position) {
  return result.estimates.quantities[position].estimate;
}

std::optional<std::string> doubtOfNormality(const Result& result, double robustRatio) {
  // The robust errors are noisy themselves.
  const double chance = 2.5 / std::sqrt(static_cast<double>(result.components.front().groups));
  if (robustRatio <= 1.08 + chance) return std::nullopt;
  return fmt::format(
      "The errors take the outcome to be normal, but robust ones are up to {:.0f}% larger. Set "
      "“se” to “robust”.",
      100 * (robustRatio - 1));
}

ReportTable correlationTable(const Problem& problem, const Result& result) {
  ReportTable table{.name = "correlations",
                    .title = "Sibling correlation in " + problem.outcome.title(),
                    .columns = joined({{"measure", "Measure"}}, intervalColumns(problem.level))};
  const auto add = [&](Index position, const char* title) {
    const Quantity& quantity = result.estimates.quantities[position];
    table.add(joined({Cell::keyed(quantity.name.key, title)}, intervalCells(quantity.estimate)));
  };
  add(Result::kCorrelation, result.controlled ? "Correlation, given the controls" : "Correlation");
  if (!result.controlled) return table;
  add(result.controlled->correlationWithout, "Correlation without controls");
  add(result.controlled->explained, "Common variance that the controls explain");
  table.notes.emplace_back(
      isMissing(estimateAt(result, result.controlled->explained).value)
          ? "Without controls siblings have nothing in common, so there is nothing to explain."
          : "The last row is the share by which the controls reduce the variance that siblings "
            "have in common. Controls that differ among siblings can make it negative.");
  return table;
}

ReportTable varianceTable(const Problem& problem, const Result& result) {
  ReportTable table{
      .name = "variances",
      .title = result.controlled ? "Variance by level, given the controls" : "Variance by level",
      .columns = joined({{"level", "Level"}, {"groups", "Units", Format::count()}},
                        intervalColumns(problem.level))};
  table.columns[table.columnIndex("estimate")] = {"variance", "Variance"};
  table.columns.push_back({"share", "Share"});
  // The figure shows the shares' intervals.
  table.columns =
      joined(table.columns, {{"share_se", "Std. error"}, {"share_low"}, {"share_high"}});
  for (const Component& part : result.components) {
    std::vector<Cell> row = {termCell(part.name), part.groups};
    row = joined(row, intervalCells(estimateAt(result, part.variance)));
    table.add(joined(row, intervalCells(estimateAt(result, part.share))));
    if (estimateAt(result, part.variance).value > 0) continue;
    table.notes.push_back(fmt::format(
        "The groups of {} differ no more than chance makes them, so its variance is zero.",
        inQuotes(part.name.key)));
  }
  if (auto doubt = doubtOfNormality(result, result.largestRobustRatio))
    table.notes.push_back(*std::move(doubt));
  return table;
}

Figure shareFigure(const Problem& problem, const Result& result) {
  CoefficientSeries shares{"Estimate and " + percentText(problem.level) + " interval"};
  for (const Component& part : result.components) {
    shares.coefficients.push_back(
        {{part.name.key, part.name.title, result.basis}, estimateAt(result, part.share)});
  }
  Panel panel = coefficientPanel({shares}, "Share of the variance of " + problem.outcome.title());
  std::erase_if(panel.layers,
                [](const Layer& layer) { return std::holds_alternative<Rule>(layer); });
  panel.x.min = 0;
  panel.x.max = 1;
  return {.name = "shares",
          .title = "Where the variance lies",
          .caption = result.controlled ? "Shares of the variance that the controls leave."
                                       : "Shares of the whole variance.",
          .panels = {std::move(panel)},
          .aspect = 0.2 + 0.04 * static_cast<double>(result.components.size())};
}

std::string meaningNote(const Problem& problem, const Result& result) {
  std::vector<std::string> common;
  for (const Component& part : result.components) common.push_back(inQuotes(part.name.key));
  common.resize(problem.familyLevel() + 1);
  return fmt::format("The correlation is the share of {} in {}. Those without a sibling are kept.",
                     listed(common),
                     problem.panel ? "all but the transitory variance" : "the variance");
}

std::string siblingErrorWords(const Problem& problem, const Result& result) {
  if (result.normalErrors) return "those of a normal outcome";
  const Sampling& sampling = problem.sample.sampling();
  if (sampling.clusters || sampling.isSurvey()) return problem.sample.errorWords();
  return (sampling.bootstrap ? "bootstrapped by " : "clustered by ") +
         inQuotes(result.components.front().name.key);
}

void addSiblingRemarks(Report& report, const Problem& problem, const Result& result) {
  constexpr std::size_t kFewGroups = 30;
  addCollinearWarning(report, result.collinear);
  if (problem.sample.sampling().isSurvey())
    addFewClustersWarning(report, problem.sample.sampling());
  for (std::size_t l = 0; l + 1 < result.components.size(); ++l) {
    const Component& part = result.components[l];
    if (part.sharedGroups >= kFewGroups) continue;
    report.warnings.push_back(
        fmt::format("Only {} of {} have several members, so the intervals may be too narrow.",
                    counted(part.sharedGroups, "group"), inQuotes(part.name.key)));
  }
  if (const auto doubt = doubtOfNormality(result, result.robustRatio)) {
    report.warn(*doubt, "Use robust errors", {{"se", "robust"}});
  }
  report.notes.push_back(meaningNote(problem, result));
  if (result.weightsVary) {
    report.notes.push_back(fmt::format("Each group of {} has the mean weight of its rows.",
                                       inQuotes(result.components.front().name.key)));
  }
  report.notes.push_back(fmt::format(
      "Standard errors are {}. The intervals of variances and shares are not symmetric, and stay "
      "within the possible values.",
      siblingErrorWords(problem, result)));
}

}  // namespace

Report reportOf(const Problem& problem, const Result& result) {
  const Estimate& correlation = estimateAt(result, Result::kCorrelation);
  const Component& families = result.components[problem.familyLevel()];
  const std::vector<Value> counts = {{"n", "Observations", problem.sample.sampling().people(),
                                      Format::count(), Basis::wholeSample()},
                                     {"families", "Families", static_cast<double>(families.groups),
                                      Format::count(), Basis::wholeSample()}};
  Report report{.values = joined({{"correlation", "Sibling correlation", correlation.value},
                                  {"se", "Standard error", correlation.se}},
                                 counts),
                .figures = {shareFigure(problem, result)},
                .tables = {correlationTable(problem, result), varianceTable(problem, result)}};
  report.basis = result.basis;
  declareValues(report);
  for (ReportTable& table : report.tables) table.basis = Basis::wholeSample();
  std::vector<Coefficient> all = result.estimates.coefficients();
  std::vector<Coefficient> coefficients(all.begin() + result.firstCoefficient, all.end());
  std::rotate(coefficients.begin(), coefficients.begin() + 1, coefficients.end());
  report.tables.push_back(coefficientTable(
      "coefficients", "Coefficients, by generalised least squares", coefficients, problem.level));
  report.tables.back().folded = true;
  addSample(report, problem.sample);
  addSiblingRemarks(report, problem, result);
  addEstimates(report, result.estimates);

  std::vector<Coefficient> shown = {all[Result::kCorrelation]};
  for (const Component& part : result.components) shown.push_back(all[part.variance]);
  report.models = {{"REML", problem.outcome.title(), summaryOf(joined(shown, coefficients)), counts,
                    siblingErrorWords(problem, result)}};
  report.models[0].basis = Basis::wholeSample();
  return report;
}

}  // namespace kinscope::siblings
