#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/mobility/heat_map_grid.h"
#include "core/analyses/mobility/summary_report.h"

namespace kinscope {
namespace {

const Association& fitOf(const GroupMobility& group, StatusScale scale) {
  return scale == StatusScale::Ranks ? group.ranks : group.levels;
}

void addBinnedSeries(Panel& panel, const Association& fit, const std::string& label,
                     std::size_t series) {
  if (isMissing(fit.slope)) return;
  const Line line = fittedLine(fit, label, seriesColor(series));
  Points points{.label = label,
                .x = line.x,
                .color = line.color,
                .marker = groupMarker(series),
                .bases = line.bases};
  for (const Association::Bin& bin : fit.bins) points.y.push_back(bin.child);
  panel.layers.insert(panel.layers.end(), {line, std::move(points)});
}

// One faint layer, with a gap after each group's line.
Line groupLines(const MobilityProblem& problem, const MobilityResult& result, StatusScale scale) {
  Line lines{
      .label = "Each group of " + problem.group->title(), .color = Color::Grey, .thin = true};
  for (const GroupMobility& group : result.groups) {
    const Association& fit = fitOf(group, scale);
    if (isMissing(fit.slope)) continue;
    const Line line = fittedLine(fit, {}, lines.color);
    lines.x.insert(lines.x.end(), {line.x.front(), line.x.back(), kMissing});
    lines.y.insert(lines.y.end(), {line.y.front(), line.y.back(), kMissing});
    lines.bases.insert(lines.bases.end(), 3, weakest(line.bases.front(), line.bases.back()));
  }
  return lines;
}

Figure binnedFigure(const MobilityProblem& problem, const MobilityResult& result,
                    StatusScale scale) {
  constexpr std::size_t kMostFaintLines = 60;
  const bool ranks = scale == StatusScale::Ranks;
  Panel panel{.x = {statusTitle(problem.parent, problem, scale)},
              .y = {statusTitle(problem.child, problem, scale)}};
  if (ranks) {
    panel.x.min = 0;
    panel.x.max = 100;
    panel.y.title = problem.child.status.title() + ", mean rank";
  }
  const std::size_t groups = result.groups.size();
  if (groups > kMostNamedGroups && groups <= kMostFaintLines) {
    panel.layers.emplace_back(groupLines(problem, result, scale));
  }
  if (groups == 0 || groups > kMostNamedGroups) {
    const Association& fit = fitOf(result.all, scale);
    addBinnedSeries(panel, fit, (groups > 0 ? "All: slope " : "Slope ") + formatNumber(fit.slope),
                    0);
  }
  for (std::size_t g = 0; groups <= kMostNamedGroups && g < groups; ++g) {
    const Association& fit = fitOf(result.groups[g], scale);
    addBinnedSeries(panel, fit,
                    fmt::format("{} = {}: slope {}", problem.group->title(), result.groups[g].label,
                                formatNumber(fit.slope)),
                    g);
  }
  return {.name = ranks ? "ranks" : "scatter",
          .title = ranks ? "Rank against rank" : "Child against parent",
          .caption = fmt::format("Means in up to {} bins of the parents, and the line fitted to "
                                 "the rows themselves.",
                                 problem.bins),
          .panels = {std::move(panel)}};
}

Figure transitionFigure(const MobilityProblem& problem, const MobilityResult& result) {
  const bool byGroup = !result.groups.empty() && result.groups.size() <= kMostGroupPanels;
  const std::span groups = byGroup ? std::span(result.groups) : std::span(&result.all, 1);
  // Each column is named, since a narrow panel would label only every other number.
  Axis parents{"Parent’s quantile group"};
  HeatMap empty{.label = "Children (%)"};
  empty.printDecimals = groups.size() > 1 || problem.quantiles > 6 ? 0 : 1;
  for (int q = 1; q <= problem.quantiles; ++q) {
    parents.categories.push_back(std::to_string(q));
    empty.x.push_back(q - 1);
    empty.y.push_back(q);
  }
  Figure figure{.name = "transitions",
                .title = "Transition matrix",
                .caption =
                    "Where the children of each group of parents end up. Group 1 is the lowest, "
                    "and each column sums to 100."};
  if (!byGroup && problem.group) figure.caption += " The table has a matrix for each group.";
  for (const GroupMobility& group : groups) {
    HeatMap map = empty;
    for (int child = 0; child < problem.quantiles; ++child) {
      for (int parent = 0; parent < problem.quantiles; ++parent) {
        map.values.push_back(100 * group.cell(parent, child).estimate.value);
        map.bases.push_back(group.cell(parent, child).name.basis);
      }
    }
    figure.panels.push_back({byGroup ? problem.group->title() + " = " + group.label : "",
                             parents,
                             {.title = "Child’s quantile group", .wholeNumbers = true},
                             {std::move(map)}});
  }
  arrangeHeatMaps(figure);
  return figure;
}

// A list of names while they can be read, and beyond that a curve of estimates in order of size.
Figure groupsFigure(const MobilityProblem& problem, const MobilityResult& result) {
  constexpr std::size_t kMostListed = 40;
  const auto slopeOf = [](const GroupMobility* group) -> const Quantity& {
    return (*group)[MobilityMeasure::RankSlope];
  };
  std::vector<const GroupMobility*> groups;
  for (const GroupMobility& group : result.groups) {
    if (!isMissing(group.ranks.slope)) groups.push_back(&group);
  }
  const bool listed = groups.size() <= kMostListed;
  if (!listed) std::ranges::stable_sort(groups, {}, [](auto* one) { return one->ranks.slope; });
  Points points{.label = fmt::format("Estimate and {} interval", percentText(problem.level)),
                .intervals = listed ? Direction::Horizontal : Direction::Vertical,
                .size = listed ? 1 : 0.5};
  for (const GroupMobility* group : groups) {
    const Estimate& slope = slopeOf(group).estimate;
    points.x.push_back(static_cast<double>(points.x.size() + (listed ? 0 : 1)));
    points.y.push_back(slope.value);
    points.low.push_back(slope.interval.low);
    points.high.push_back(slope.interval.high);
    points.names.push_back(group->label);
    points.bases.push_back(slopeOf(group).name.basis);
  }
  Panel panel{
      .x = {.title = problem.group->title() + ", in order of the estimate", .wholeNumbers = true},
      .y = {"Rank-rank slope"}};
  if (listed) {
    std::swap(points.x, points.y);
    panel.x = panel.y;
    panel.y = {.title = problem.group->title(), .categories = points.names};
  } else {
    // The intervals of a few tiny groups would flatten all the others.
    const double margin = (points.y.back() - points.y.front()) / 2;
    if (std::ranges::min(points.low) < points.y.front() - margin)
      panel.y.min = points.y.front() - margin;
    if (std::ranges::max(points.high) > points.y.back() + margin)
      panel.y.max = points.y.back() + margin;
  }
  panel.layers = {Rule{.label = "All groups together",
                       .value = result.all.ranks.slope,
                       .direction = listed ? Direction::Vertical : Direction::Horizontal,
                       .color = Color::Ink,
                       .bases = {Basis::wholeSample()}},
                  std::move(points)};
  return {
      .name = "groups",
      .title = "Rank-rank slope by " + problem.group->title(),
      .caption =
          listed
              ? "All groups are ranked together."
              : "All groups are ranked together. Chance alone spreads the estimates, "
                "and puts small groups at both ends. The widest intervals may run off the figure.",
      .panels = {std::move(panel)},
      .aspect = listed ? 0.22 + 0.025 * static_cast<double>(groups.size()) : 0.62};
}

}  // namespace

std::string statusTitle(const Generation& generation, const MobilityProblem& problem,
                        StatusScale scale) {
  if (scale == StatusScale::Ranks) return generation.status.title() + ", rank";
  return generation.status.title() + (problem.logarithms ? ", logarithm" : "") +
         (generation.age ? ", age-adjusted" : "");
}

Marker groupMarker(std::size_t group) {
  constexpr Marker kMarkers[] = {Marker::Dot,  Marker::OpenSquare, Marker::Diamond,
                                 Marker::Ring, Marker::Triangle,   Marker::Cross};
  return kMarkers[group % std::size(kMarkers)];
}

Line fittedLine(const Association& fit, std::string label, Color color) {
  Line line{.label = std::move(label), .color = color};
  for (const Association::Bin& bin : fit.bins) {
    line.x.push_back(bin.parent);
    line.y.push_back(fit.intercept + fit.slope * bin.parent);
    line.bases.push_back(bin.basis);
  }
  return line;
}

std::vector<Figure> summaryFigures(const MobilityProblem& problem, const MobilityResult& result) {
  std::vector figures = {binnedFigure(problem, result, StatusScale::Ranks),
                         transitionFigure(problem, result),
                         binnedFigure(problem, result, StatusScale::Levels)};
  if (result.groups.size() > kMostNamedGroups) {
    figures.insert(figures.begin(), groupsFigure(problem, result));
  }
  return figures;
}

}  // namespace kinscope
