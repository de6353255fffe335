#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/analyses/classes/class_report.h"
#include "core/analyses/classes/shown_tables.h"
#include "core/analyses/mobility/heat_map_grid.h"

namespace kinscope {
namespace {

enum class Flow { Out, In };

std::vector<double> positionsUpTo(Index count) {
  std::vector<double> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

Figure flowFigure(const CrossedClasses& classes, const std::vector<ShownTable>& shown, Flow flow) {
  constexpr Index kMostPrinted = 15;
  const ClassProblem& problem = classes.problem();
  const bool out = flow == Flow::Out;
  Figure figure{.name = out ? "outflow" : "inflow",
                .title = out ? "Outflow: where each origin’s children go"
                             : "Inflow: where each destination’s members come from",
                .caption = out ? "Each row sums to 100." : "Each column sums to 100.",
                .aspect = 0.75};
  if (std::ssize(shown) < classes.table().layers) figure.caption += " All layers are added up.";
  for (const ShownTable& table : shown) {
    const Matrix shares = 100 * (out ? table.outflow : table.inflow).transpose();
    HeatMap map{.label = out ? "Share of the origin (%)" : "Share of the destination (%)",
                .x = positionsUpTo(shares.rows()),
                .y = positionsUpTo(shares.cols()),
                .values = {shares.data(), shares.data() + shares.size()},
                .bases = table.cells};
    if (std::max(shares.rows(), shares.cols()) <= kMostPrinted) map.printDecimals = 0;
    figure.panels.push_back(
        {table.label.empty() ? "" : problem.layer->title() + " = " + table.label,
         {.title = problem.destination.title(), .categories = classes.destinations()},
         {.title = problem.origin.title(), .categories = classes.origins()},
         {std::move(map)}});
  }
  arrangeHeatMaps(figure);
  return figure;
}

// A list of the layers, with each one's estimate and interval.
Figure layersFigure(const ClassMobility& result, Quantity LayerMobility::*measure, Figure figure,
                    const std::string& axis) {
  const ClassProblem& problem = result.classes->problem();
  Points points{.label = fmt::format("Estimate and {} interval", percentText(problem.level)),
                .intervals = Direction::Horizontal,
                .size = result.layers.size() > 40 ? 0.5 : 1};
  for (const LayerMobility& layer : result.layers) {
    const Estimate& estimate = (layer.*measure).estimate;
    points.x.push_back(estimate.value);
    points.y.push_back(static_cast<double>(points.y.size()));
    points.low.push_back(estimate.interval.low);
    points.high.push_back(estimate.interval.high);
    points.names.push_back(layer.label);
    points.bases.push_back((layer.*measure).name.basis);
  }
  figure.aspect = std::min(0.24 + 0.025 * static_cast<double>(result.layers.size()), 1.25);
  figure.panels = {{.x = {axis},
                    .y = {.title = problem.layer->title(), .categories = points.names},
                    .layers = {points}}};
  return figure;
}

}  // namespace

std::vector<Figure> classFigures(const ClassMobility& result) {
  constexpr Index kMostPanels = 12;
  const CrossedClasses& classes = *result.classes;
  const std::vector<ShownTable> shown = shownTables(classes, kMostPanels);
  std::vector figures = {flowFigure(classes, shown, Flow::Out)};
  const auto known = [](const LayerMobility& layer) { return layer.logPhi.estimate.se > 0; };
  if (std::ranges::any_of(result.layers, known)) {
    Figure& figure = figures.emplace_back(layersFigure(
        result, &LayerMobility::logPhi,
        {.name = "unidiff",
         .title = "Strength of the association in each layer",
         .caption = "Below zero, origin matters less for destination than in the reference layer."},
        "Unidiff log φ"));
    figure.panels[0].layers.emplace_back(Rule{.label = "As in the reference layer",
                                              .direction = Direction::Vertical,
                                              .bases = {Basis::impersonal()}});
  }
  if (result.layers.size() > 1 && classes.hasDiagonal()) {
    figures.push_back(layersFigure(
        result, &LayerMobility::stay,
        {.name = "stay",
         .title = "Share who stay in each layer",
         .caption = "Unlike the association, it also depends on the sizes of the classes."},
        "Share who stay in their class of origin"));
  }
  figures.push_back(flowFigure(classes, shown, Flow::In));
  return figures;
}

}  // namespace kinscope
