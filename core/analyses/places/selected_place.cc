#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/places/place_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

Line rankLineOf(const AreaMobility& area, std::string label) {
  const double slope = area.measures[PlaceMeasure::RankSlope].estimate.value;
  const double height = area.measures[PlaceMeasure::UpwardRank].estimate.value;
  return {std::move(label),
          {0, 100},
          {height - slope * kUpwardFrom, height + slope * (100 - kUpwardFrom)}};
}

void drawRankLine(Figure& figure, const PlacesMobility& found, const ListedPlace& place,
                  std::size_t area) {
  constexpr std::size_t kBinRows = 15, kMostBins = 20;
  const AreaMobility& own = found.areas[area];
  Line overall = rankLineOf(found.areas[0], "All places");
  overall.color = Color::Grey;
  overall.stroke = Stroke::Dashed;
  Panel& panel = figure.panels.emplace_back(Panel{.x = {"Parent’s rank", 0, 100},
                                                  .y = {"Child’s mean rank", 0, 100},
                                                  .layers = {std::move(overall)}});
  figure.title = "The selected place’s rank-rank line";
  figure.aspect = 0.5;
  if (isMissing(own.measures[PlaceMeasure::RankSlope].estimate.value)) {
    figure.caption = "It has too few children for a line, or their parents all have one rank.";
    return;
  }
  Points bins{.label = "Means in groups of its parents"};
  const auto count = static_cast<int>(std::clamp<std::size_t>(own.rows / kBinRows, 2, kMostBins));
  for (const RankedPlaces::Bin& bin : found.ranked->bins(area, count)) {
    bins.x.push_back(bin.parent);
    bins.y.push_back(bin.child);
    bins.bases.push_back(basisOfPart(place.basis, own.rows, bin.rows));
  }
  panel.layers.emplace_back(rankLineOf(own, "Its line"));
  panel.layers.emplace_back(std::move(bins));
  figure.caption = fmt::format("Ranks are among the children of all places. Its slope is {}.",
                               formatNumber(own.measures[PlaceMeasure::RankSlope].estimate.value));
}

void drawEstimate(Figure& figure, const PlaceList& list, std::size_t selected) {
  const Estimate& own = list.estimates[selected].estimate;
  Panel& panel = figure.panels.emplace_back(Panel{.x = {list.measure.title}});
  Points points{.label = "Estimate", .intervals = Direction::Horizontal};
  const auto add = [&](const char* name, const Estimate& estimate) {
    points.x.push_back(estimate.value);
    points.y.push_back(static_cast<double>(panel.y.categories.size()));
    points.low.push_back(estimate.interval.low);
    points.high.push_back(estimate.interval.high);
    points.names.emplace_back(name);
    panel.y.categories.emplace_back(name);
  };
  add("As published", own);
  if (const std::optional<Shrinkage>& shrinkage = list.comparison.shrinkage) {
    add("Shrunk", {list.shrunk(selected)});
    add("Mean of the places", shrinkage->mean);
    points.label += " and " + percentText(list.level) + " interval";
  }
  panel.layers.emplace_back(std::move(points));
  figure.title = "The selected place";
  figure.caption = "A rank-rank line would need the rows of its children.";
  figure.aspect = 0.3;
}

}  // namespace

Figure selectedFigure(const PlaceList& list, std::size_t selected) {
  const ListedPlace& place = list.places[selected];
  Figure figure{.name = kSelectedOption, .basis = place.basis};
  if (list.fromRows) {
    figure.basis = place.basis.fitting(2, place.size);
    drawRankLine(figure, *list.fromRows, place, selected + 1);
  } else {
    drawEstimate(figure, list, selected);
  }
  figure.panels[0].title = parseNumber(place.name) ? list.title + " " + place.name : place.name;
  return figure;
}

}  // namespace kinscope
