#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/instruments/uncle_report.h"
#include "core/base/text.h"
#include "core/stats/summary.h"
#include "core/uncles/simulated_families.h"

namespace kinscope {
namespace {

// What a model aims at, if the simulator made these very columns.
std::optional<double> trueEffect(const UncleProblem& problem, const FamiliesTruth* truth,
                                 const UncleEstimate& row) {
  if (truth == nullptr || problem.traits.size() > 1 || !problem.sources[0].controls.empty() ||
      problem.outcome.name() != FamiliesTruth::kSon ||
      problem.traits[0].father.name() != FamiliesTruth::kFather) {
    return std::nullopt;
  }
  const FamiliesModel& model = truth->model;
  const double noise = 1 / model.reliability - 1;
  const double scale =
      problem.standardize ? std::sqrt((1 + noise) / (model.sonVariance() + noise)) : 1;
  if (!hasBothParents(row.model)) return scale * model.fatherAlone();
  return scale * (row.role.parent == Parent::Father ? model.fatherEffect : model.motherEffect);
}

// One huge interval would squeeze the others to dots, so it runs past the axis instead.
Interval rangeToShow(const std::vector<UncleEstimate>& estimates, std::vector<double> shown) {
  constexpr double kWidest = 20;  // times the narrowest
  double leastError = kInfinity;
  for (const UncleEstimate& row : estimates) leastError = std::min(leastError, row.estimate.se);
  for (const UncleEstimate& row : estimates) {
    shown.push_back(row.estimate.value);
    if (row.estimate.se > kWidest * leastError) continue;
    shown.insert(shown.end(), {row.estimate.interval.low, row.estimate.interval.high});
  }
  const Summary range = summarize(shown);
  const double margin = 0.05 * (range.max - range.min);
  return {range.min - margin, range.max + margin};
}

Figure uncleEstimatesFigure(const UncleProblem& problem, const FamiliesTruth* truth,
                            const std::vector<UncleEstimate>& estimates) {
  std::vector<CoefficientSeries> series = {{"Father alone"}};
  Points truths{.label = "Truth", .color = Color::Ink, .marker = Marker::Cross, .size = 1.4};
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const UncleEstimate& row = estimates[i];
    if (hasBothParents(row.model) && series.size() == 1) series.push_back({"Both parents"});
    std::string title = roleName(problem, row.role).title;
    if (row.model == UncleModel::Homogeneous) title += ", unadjusted";
    if (!hasBothParents(row.model)) title += ", " + uncleModelCell(row.model).label();
    series.back().coefficients.push_back({{std::to_string(i), title}, row.estimate});
    if (const std::optional<double> effect = trueEffect(problem, truth, row)) {
      truths.x.push_back(*effect);
      truths.y.push_back(static_cast<double>(i));
    }
  }
  if (series.size() == 1) series[0].label = "Estimate";
  Panel panel =
      coefficientPanel(series, "Effect on " + problem.outcome.title() +
                                   (problem.standardize ? ", in standard deviations" : ""));
  // In a simulation, a steady axis shows what moves when a parameter does.
  const Interval range = rangeToShow(estimates, joined(truths.x, {0, truths.x.empty() ? 0 : 0.75}));
  if (range.low < range.high) {
    panel.x.min = range.low;
    panel.x.max = range.high;
  }
  if (!truths.x.empty()) panel.layers.emplace_back(std::move(truths));
  return {.name = "estimates",
          .title = "What the son gets from his parents",
          .caption =
              fmt::format("Estimates with {} intervals.{}", percentText(problem.level),
                          series.size() > 1
                              ? " Alone, the father also stands for what he shares with the mother."
                              : ""),
          .panels = {std::move(panel)},
          .aspect = 0.26 + 0.04 * static_cast<double>(estimates.size())};
}

// It shows single rows, so it is for simulated families only.
Figure slopesFigure(const UncleProblem& problem, const std::vector<UncleEstimate>& estimates,
                    double truth) {
  constexpr std::size_t kMostPoints = 700;
  constexpr double kReach = 5;
  const Numbers& fathers = problem.traits[0].father.numbers();
  const Numbers& sons = problem.outcome.numbers();
  const std::size_t count = std::min(kMostPoints, sons.size());
  Panel panel{.x = {.title = problem.traits[0].father.title() + ", as measured",
                    .min = -kReach,
                    .max = kReach},
              .y = {.title = problem.outcome.title() + ", as measured", .min = -4, .max = 4},
              .layers = {Points{.label = "Sons",
                                .x = {fathers.begin(), fathers.begin() + count},
                                .y = {sons.begin(), sons.begin() + count},
                                .color = Color::Grey,
                                .size = 0.3,
                                .bases = {Basis::single()}}}};
  const double meanFather = summarize(fathers).mean;
  const double meanSon = summarize(sons).mean;
  const auto addLine = [&](const std::string& label, double slope, Color color, Stroke stroke) {
    const auto at = [&](double father) { return meanSon + slope * (father - meanFather); };
    panel.layers.emplace_back(
        Line{label, {-kReach, kReach}, {at(-kReach), at(kReach)}, color, stroke});
  };
  for (const UncleEstimate& row : estimates) {
    if (row.model == UncleModel::Ols)
      addLine("OLS", row.estimate.value, Color::Orange, Stroke::Solid);
    if (row.model == UncleModel::Iv)
      addLine("IV, with the uncle", row.estimate.value, Color::Blue, Stroke::Solid);
  }
  addLine("Truth", truth, Color::Ink, Stroke::Dashed);
  return {.name = "slopes",
          .title = "Noise flattens the slope",
          .caption = fmt::format("The points are the first {}.", counted(count, "son")),
          .panels = {std::move(panel)}};
}

}  // namespace

std::vector<Figure> uncleFigures(const UncleProblem& problem, const FamiliesTruth* truth,
                                 const std::vector<UncleEstimate>& estimates) {
  std::vector<Figure> figures = {uncleEstimatesFigure(problem, truth, estimates)};
  if (const std::optional<double> effect = trueEffect(problem, truth, estimates[0])) {
    figures.push_back(slopesFigure(problem, estimates, *effect));
  }
  return figures;
}

}  // namespace kinscope
