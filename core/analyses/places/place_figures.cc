#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "core/analyses/places/place_report.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostNamedPlaces = 40;

struct PlaceMark {
  double x = kMissing, y = kMissing;
  Interval interval;
  Basis basis;  // beside the estimate's
};

double markSize(std::size_t count) {
  return count <= kMostNamedPlaces ? 1 : count <= 300 ? 0.6 : count <= 1000 ? 0.45 : 0.3;
}

// Its ends are round numbers, so that they give away no place's own value.
Line lineAcross(std::string label, const std::vector<double>& x, double intercept, double slope) {
  const Summary extent = summarize(x);
  const double range = extent.max - extent.min;
  const double step = range > 0 ? std::exp2(std::floor(std::log2(range / 8))) : 1;
  const double from = step * std::floor(extent.min / step),
               to = step * std::ceil(extent.max / step);
  return {std::move(label), {from, to}, {intercept + slope * from, intercept + slope * to}};
}

Figure placeFigure(std::string name, std::string title, std::string caption, Panel panel) {
  return {.name = std::move(name),
          .title = std::move(title),
          .caption = std::move(caption),
          .panels = {std::move(panel)},
          .basis = Basis::wholeSample()};
}

}  // namespace

TypicalSizes typicalSizesOf(const PlaceList& list) {
  const std::vector<std::size_t> order = list.inOrder();
  const std::size_t end = order.size() / 20;
  std::vector<double> all, extremes;
  for (std::size_t i = 0; i < order.size(); ++i) {
    all.push_back(list.places[order[i]].size);
    if (i < end || i >= order.size() - end) extremes.push_back(all.back());
  }
  const auto median = [](const std::vector<double>& sizes) {
    const std::vector<double> sorted = sortedValues(sizes);
    return sorted.empty() ? kMissing : quantileOfSorted(sorted, 0.5);
  };
  return {median(all), median(extremes)};
}

template <typename At>
Points PlaceFigures::marks(std::string label, At at) const {
  Points points{.label = std::move(label),
                .size = markSize(order_.size()),
                .pick = {kSelectedOption, list_.places[selected_].key}};
  bool intervals = false;
  for (std::size_t position = 0; position < order_.size(); ++position) {
    const ListedPlace& place = list_.places[order_[position]];
    const PlaceMark mark = at(order_[position], static_cast<double>(position + 1));
    if (isMissing(mark.x) || isMissing(mark.y)) continue;
    points.x.push_back(mark.x);
    points.y.push_back(mark.y);
    points.low.push_back(mark.interval.low);
    points.high.push_back(mark.interval.high);
    points.names.push_back(place.name);
    points.pick.keys.push_back(place.key);
    points.bases.push_back(weakest(place.estimateBasis, mark.basis));
    intervals = intervals || !isMissing(mark.interval.low);
  }
  if (!intervals) points.low = points.high = {};
  return points;
}

void PlaceFigures::addMean(Panel& panel) const {
  if (!list_.comparison.shrinkage) return;
  panel.layers.emplace_back(Rule{.label = "Mean of the places",
                                 .value = list_.comparison.shrinkage->mean.value,
                                 .color = Color::Ink});
}

// Few places get a line each, with their names.
void PlaceFigures::turnIfFew(Figure& figure) const {
  Panel& panel = figure.panels[0];
  panel.x = {"Places, in order of the estimate", 0, static_cast<double>(order_.size() + 1)};
  panel.x.wholeNumbers = true;
  if (order_.size() > kMostNamedPlaces) return;
  panel.x = std::exchange(panel.y, {});
  for (const std::size_t p : order_) panel.y.categories.push_back(list_.places[p].name);
  for (Layer& layer : panel.layers) {
    if (auto* rule = std::get_if<Rule>(&layer)) rule->direction = Direction::Vertical;
    auto* points = std::get_if<Points>(&layer);
    if (points == nullptr) continue;
    std::swap(points->x, points->y);
    for (double& line : points->y) --line;
    points->intervals = Direction::Horizontal;
  }
  figure.aspect = 0.2 + 0.025 * static_cast<double>(order_.size());
}

Figure PlaceFigures::ordered() const {
  Points estimates = marks("Estimate", [&](std::size_t p, double position) {
    return PlaceMark{position, list_.value(p), list_.estimates[p].estimate.interval};
  });
  if (!estimates.low.empty()) estimates.label += " and " + percentText(list_.level) + " interval";
  Points truths = marks("Truth", [&](std::size_t p, double position) {
    return PlaceMark{position, list_.places[p].truth};
  });
  truths.color = Color::Orange;
  truths.marker = Marker::Diamond;
  Panel panel{.y = {list_.measure.title}, .layers = {std::move(estimates)}};
  if (!truths.x.empty()) panel.layers.emplace_back(std::move(truths));
  addMean(panel);
  Figure figure = placeFigure("places", "The places in order",
                              "From the highest estimate to the lowest.", std::move(panel));
  turnIfFew(figure);
  return figure;
}

Figure PlaceFigures::ranks() const {
  const std::string label = fmt::format("Rank and {} confidence set", percentText(list_.level));
  Points sets = marks(label, [&](std::size_t p, double position) {
    const auto& standing = list_.comparison.standings[p];
    if (!standing) return PlaceMark();
    const auto [rank, low, high] = standing->ranks;
    return PlaceMark{
        position, static_cast<double>(rank), {static_cast<double>(low), static_cast<double>(high)}};
  });
  Figure figure = placeFigure("ranks", "How sure is each rank?",
                              "The ranks that a place may truly have. Each set holds for its own "
                              "place, not for all at once.",
                              {.y = {.title = "Rank, from the highest", .wholeNumbers = true},
                               .layers = {std::move(sets)}});
  turnIfFew(figure);
  return figure;
}

Figure PlaceFigures::shrinkage() const {
  Points places = marks("Places", [&](std::size_t p, double) {
    return PlaceMark{list_.value(p), list_.shrunk(p)};
  });
  places.writeNames = order_.size() <= kMostNamedPlaces;
  Line same = lineAcross("No shrinkage", places.x, 0, 1);
  same.color = Color::Grey;
  Panel panel{.x = {list_.measure.title + ", raw"},
              .y = {list_.measure.title + ", shrunk"},
              .layers = {std::move(same), std::move(places)}};
  addMean(panel);
  return placeFigure("shrinkage", "Raw against shrunk",
                     "The noisier an estimate, the further it is drawn towards the mean.",
                     std::move(panel));
}

std::optional<Figure> PlaceFigures::sizes(Report& report) const {
  Points raw = marks("Places", [&](std::size_t p, double) {
    return list_.places[p].size > 0 ? PlaceMark{list_.places[p].size, list_.value(p)} : PlaceMark();
  });
  if (raw.x.empty()) return std::nullopt;
  Panel panel{.x = {.title = "Children", .logarithmic = true},
              .y = {list_.measure.title},
              .layers = {std::move(raw)}};
  addMean(panel);
  std::string caption = "Chance moves a small place further than a large one.";
  if (const TypicalSizes typical = typicalSizesOf(list_); !isMissing(typical.extremes)) {
    caption += " " + report.mentionCounts(fmt::format(
                         "The median place has {} children, and that of the highest and lowest "
                         "twentieths has {}.",
                         formatNumber(typical.all, Format::count()),
                         formatNumber(typical.extremes, Format::count())));
  }
  return placeFigure("sizes", "Against the size of the place", caption, std::move(panel));
}

Figure PlaceFigures::against(const PlaceTrait& trait) const {
  Points places = marks("Places", [&](std::size_t p, double) {
    return PlaceMark{trait.values[p], list_.value(p), {}, trait.bases[p]};
  });
  places.writeNames = order_.size() <= 5 * kMostNamedPlaces;
  Panel panel{.x = {trait.title}, .y = {list_.measure.title}};
  if (trait.line) {
    Line line = lineAcross("Fitted line", places.x, trait.line->intercept, trait.line->slope.value);
    line.color = Color::Orange;
    panel.layers.emplace_back(std::move(line));
  }
  panel.layers.emplace_back(std::move(places));
  return placeFigure("against", "Against " + trait.title,
                     trait.line ? "The raw estimates, and the line fitted to them."
                                : "The places are too few, or too alike, for a line.",
                     std::move(panel));
}

}  // namespace kinscope
