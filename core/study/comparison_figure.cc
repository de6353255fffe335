#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/study/comparison.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostPanels = 4;
constexpr std::size_t kMostNamedSeries = 8;
constexpr std::size_t kMostBands = 4;
constexpr std::size_t kMostNamedLevels = 40;

bool isNumeric(const Dimension& dimension) {
  return dimension.levels.size() > 2 &&
         std::ranges::none_of(dimension.levels,
                              [](const Level& one) { return isMissing(one.number); });
}

// Too many series to tell apart are drawn alike.
Line seriesLine(const std::string& label, std::size_t series, std::size_t count) {
  constexpr Stroke kStrokes[] = {Stroke::Solid, Stroke::Dashed, Stroke::Dotted};
  if (count > kMostNamedSeries) return {.label = "One run each", .thin = true};
  return {.label = label.empty() ? "Estimate" : label,
          .color = seriesColor(series),
          .stroke = kStrokes[series % 3]};
}

Panel curvesPanel(const Runs& runs, const TermName& curve) {
  Panel panel{.y = {curve.title}};
  for (std::size_t r = 0; r < runs.all.size(); ++r) {
    const Estimates* estimates = runs.all[r].estimates();
    if (estimates == nullptr) continue;
    Line line = seriesLine(runs.all[r].title, r, runs.all.size());
    Band band{.label = line.label, .color = line.color, .faint = true};
    for (const Index j : curvePoints(*estimates, curve.key)) {
      const Quantity& point = estimates->quantities[j];
      const Quantity::Place& place = point.place.value();
      panel.x.title = place.axis;
      line.x.push_back(place.at);
      line.y.push_back(point.estimate.value);
      band.low.push_back(point.estimate.interval.low);
      band.high.push_back(point.estimate.interval.high);
    }
    band.x = line.x;
    if (runs.all.size() <= kMostBands) panel.layers.emplace_back(std::move(band));
    panel.layers.emplace_back(std::move(line));
  }
  return panel;
}

// The value "truth", if all the runs of simulated data have the same one.
std::optional<Value> commonTruth(const Runs& runs) {
  std::optional<Value> truth;
  for (const Run& run : runs.all) {
    if (!run.report) continue;
    const auto own = std::ranges::find(run.report->values, "truth", &Value::name);
    if (own == run.report->values.end() || (truth && truth->number != own->number)) return {};
    truth = *own;
  }
  return truth;
}

// Estimates stand along one dimension, and the other gives the series.
class AlongLevels {
 public:
  explicit AlongLevels(const Runs& runs)
      : runs_(runs),
        alongVariants_(runs.variants.used() &&
                       (!runs.groups.used() || isNumeric(runs.variants) ||
                        (!isNumeric(runs.groups) &&
                         runs.variants.levels.size() >= runs.groups.levels.size()))),
        along_(alongVariants_ ? runs.variants : runs.groups),
        across_(alongVariants_ ? runs.groups : runs.variants) {}

  bool isListed() const { return !isNumeric(along_) && along_.levels.size() <= kMostNamedLevels; }
  std::size_t lines() const { return along_.levels.size() * across_.levels.size(); }

  Panel panel(const TermName& term, const std::string& subject) const {
    Panel panel{.title = term.title};
    const std::size_t count = across_.levels.size();
    for (std::size_t series = 0; series < count; ++series) {
      Points points = pointsOf(term.key, series);
      if (isListed()) {
        const double spacing = std::min(0.24, 0.7 / static_cast<double>(count));
        for (double& x : points.x) x += spacing * (series - (count - 1) / 2.0);
        std::swap(points.x, points.y);
        points.intervals = Direction::Horizontal;
      } else if (isNumeric(along_)) {
        addLine(panel, points, series);
      } else {
        inOrderOfSize(points);
      }
      panel.layers.emplace_back(std::move(points));
    }
    (isListed() ? panel.x : panel.y).title = subject;
    if (isListed()) {
      panel.y.title = along_.title;
      for (const Level& level : along_.levels) panel.y.categories.push_back(level.shown());
    } else {
      panel.x.title =
          isNumeric(along_) ? along_.title : along_.title + ", in order of the estimate";
      panel.x.wholeNumbers = std::ranges::all_of(along_.levels, [](const Level& level) {
        return isMissing(level.number) || level.number == std::floor(level.number);
      });
    }
    return panel;
  }

 private:
  Points pointsOf(const std::string& key, std::size_t series) const {
    constexpr Marker kMarkers[] = {Marker::Dot, Marker::OpenSquare, Marker::Diamond, Marker::Ring,
                                   Marker::Triangle};
    const Line look = seriesLine(across_.titleOf(series), series, across_.levels.size());
    Points points{.label = look.label,
                  .color = look.color,
                  .marker = kMarkers[look.thin ? 0 : series % std::size(kMarkers)],
                  .size = along_.levels.size() > kMostNamedLevels ? 0.5 : 1};
    std::vector<std::pair<double, const Run*>> placed;
    for (const Run& run : runs_.all) {
      if ((alongVariants_ ? run.group : run.variant) != series) continue;
      const std::size_t level = alongVariants_ ? run.variant : run.group;
      placed.emplace_back(isNumeric(along_) ? along_.levels[level].number : level, &run);
    }
    std::sort(placed.begin(), placed.end());
    for (const auto& [x, run] : placed) {
      const Estimates* estimates = run->estimates();
      const std::optional<Index> j = estimates != nullptr ? estimates->find(key) : std::nullopt;
      const Estimate estimate = j ? estimates->quantities[*j].estimate : Estimate();
      points.x.push_back(x);
      points.y.push_back(estimate.value);
      points.low.push_back(estimate.interval.low);
      points.high.push_back(estimate.interval.high);
      points.names.push_back(run->title);
    }
    return points;
  }

  // The line takes over the points' intervals, as a band.
  void addLine(Panel& panel, Points& points, std::size_t series) const {
    Line line = seriesLine(points.label, series, across_.levels.size());
    line.x = points.x;
    line.y = points.y;
    if (across_.levels.size() <= kMostBands) {
      panel.layers.emplace_back(Band{line.label, points.x, points.low, points.high, line.color});
    }
    points.low.clear();
    points.high.clear();
    panel.layers.emplace_back(std::move(line));
  }

  static void inOrderOfSize(Points& points) {
    std::vector<std::size_t> order(points.x.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, {}, [&](std::size_t i) { return isMissing(points.y[i]) ? kInfinity : points.y[i]; });
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
      points.x[order[rank]] = static_cast<double>(rank + 1);
    }
  }

  const Runs& runs_;
  bool alongVariants_;
  const Dimension& along_;
  const Dimension& across_;
};

}  // namespace

std::optional<Figure> comparisonFigure(const Runs& runs) {
  std::vector<TermName> names = focalNames(runs, true);
  const bool curves = !names.empty();
  if (!curves) names = focalNames(runs, false);
  if (names.empty()) return std::nullopt;
  // What only one run has is no comparison, unless all is of that kind.
  const auto alone = [&](const TermName& name) {
    return 2 > std::ranges::count_if(runs.all, [&](const Run& run) {
             return run.estimates() != nullptr && run.estimates()->find(name.key);
           });
  };
  if (!curves && !std::ranges::all_of(names, alone)) std::erase_if(names, alone);
  const Estimates* first = nullptr;
  std::string subject;
  for (const Run& run : runs.all) {
    if (run.estimates() == nullptr) continue;
    if (first == nullptr) subject = (first = run.estimates())->subject;
    if (run.estimates()->subject != subject) subject.clear();
  }
  if (subject.empty() || names.size() > 1) subject = "Estimate";
  const std::string by = runs.groups.used() && runs.variants.used()
                             ? runs.groups.title + " and " + runs.variants.title
                             : runs.groups.title + runs.variants.title;
  const std::size_t series = curves ? runs.all.size() : 1;
  Figure figure{.name = "comparison",
                .title = "Comparison by " + by,
                .caption = series > kMostBands ? "Estimates. The table has their intervals."
                                               : fmt::format("Estimates with {} intervals.",
                                                             percentText(first->level))};
  if (names.size() > kMostPanels) {
    figure.caption += fmt::format(" The first {} of {} are shown.", kMostPanels, names.size());
    names.resize(kMostPanels);
  }
  const AlongLevels along(runs);
  for (const TermName& name : names) {
    figure.panels.push_back(curves ? curvesPanel(runs, name) : along.panel(name, subject));
  }
  if (const std::optional<Value> truth = commonTruth(runs); truth && !curves && names.size() == 1) {
    figure.panels[0].layers.emplace_back(
        Rule{truth->title, truth->number,
             along.isListed() ? Direction::Vertical : Direction::Horizontal, Color::Ink});
  }
  figure.columns = names.size() > 1 ? 2 : 1;
  const double rows = names.size() > 2 ? 2 : 1;
  if (!curves && along.isListed()) {
    figure.aspect = rows * std::min(0.2 + 0.03 * static_cast<double>(along.lines()), 1.2 / rows);
  } else if (names.size() > 1) {
    figure.aspect = 0.42 * rows;
  }
  return figure;
}

}  // namespace kinscope
