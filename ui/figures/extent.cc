#include "ui/figures/extent.h"

#include <algorithm>
#include <cmath>

#include "core/base/overloaded.h"
#include "core/report/figure_layers.h"

namespace kinscope::ui {
namespace {

// The span of the values seen, in logarithms on a logarithmic axis.
class Span {
 public:
  explicit Span(bool logarithmic) : logarithmic_(logarithmic) {}

  // The axis may end exactly at a value that is `flush`, such as the base of a bar.
  void add(double value, bool flush = false) {
    const double place = logarithmic_ ? std::log(value) : value;
    if (!std::isfinite(place)) return;
    if (place < low_ || (place == low_ && flush)) lowFlush_ = flush;
    if (place > high_ || (place == high_ && flush)) highFlush_ = flush;
    low_ = std::min(low_, place);
    high_ = std::max(high_, place);
  }
  void add(const std::vector<double>& values) {
    for (const double value : values) add(value);
  }

  Interval padded(double share) const {
    Interval range{low_, high_};
    if (low_ > high_) range = {0, 1};
    const double width = range.high - range.low;
    if (width <= 1e-9 * std::abs(range.low)) {
      const double half = range.low == 0 ? 1 : 0.1 * std::abs(range.low);
      range = {range.low - half, range.high + half};
    } else {
      range = {range.low - (lowFlush_ ? 0 : share * width),
               range.high + (highFlush_ ? 0 : share * width)};
    }
    return logarithmic_ ? Interval{std::exp(range.low), std::exp(range.high)} : range;
  }

 private:
  bool logarithmic_;
  double low_ = kInfinity, high_ = -kInfinity;
  bool lowFlush_ = false, highFlush_ = false;
};

void addLayer(Span& span, const Layer& layer, Direction direction) {
  const bool across = direction == Direction::Horizontal;
  const auto addBounds = [&](const auto& bounded) {
    span.add(bounded.low);
    span.add(bounded.high);
  };
  std::visit(
      Overloaded{
          [&](const Line& line) { span.add(across ? line.x : line.y); },
          [&](const Band& band) { across ? span.add(band.x) : addBounds(band); },
          [&](const Points& points) {
            span.add(across ? points.x : points.y);
            if (points.intervals == direction) addBounds(points);
          },
          [&](const Bars& bars) {
            for (std::size_t i = 0; i < bars.position.size(); ++i) {
              if (bars.direction == direction) {
                span.add(barSpan(bars, i).low, barSpan(bars, i).low == 0);
                span.add(barSpan(bars, i).high);
              } else {
                span.add({bars.position[i] - bars.width / 2, bars.position[i] + bars.width / 2});
              }
            }
          },
          [&](const Rule& rule) {
            if (rule.direction != direction) span.add(rule.value);
          },
          [](const Shade&) {},
          [&](const HeatMap& map) {
            const std::vector<double>& centres = across ? map.x : map.y;
            if (centres.empty()) return;
            span.add(cellEdges(centres, 0).low, true);
            span.add(cellEdges(centres, centres.size() - 1).high, true);
          },
          [&](const Regions& map) {
            for (const Outline& outline : *map.outlines) {
              for (const Outline::Ring& ring : outline.rings) span.add(across ? ring.x : ring.y);
            }
          },
          [&](const Annotation& note) { span.add(across ? note.x : note.y); }},
      layer);
}

ColorScale scaleOfValues(const ColorScaled auto& map) {
  Span span(false);
  if (map.range) {
    span.add(map.range->low);
    span.add(map.range->high);
  } else {
    for (const double value : map.values) {
      span.add(value);
      if (map.diverging) span.add(-value);
    }
  }
  const auto [low, high] = span.padded(0);
  ColorScale scale{map.label, {low, high}, map.color, map.diverging};
  for (const double value : map.values) {
    scale.below = scale.below || value < low;
    scale.above = scale.above || value > high;
  }
  return scale;
}

}  // namespace

Interval axisRange(std::span<const Panel> panels, Direction direction) {
  const bool across = direction == Direction::Horizontal;
  const Axis& axis = across ? panels.back().x : panels.back().y;
  Span span(axis.logarithmic);
  std::optional<double> min;
  std::optional<double> max;
  for (const Panel& panel : panels) {
    for (const Layer& layer : panel.layers) addLayer(span, layer, direction);
    const Axis& own = across ? panel.x : panel.y;
    if (own.min && (!axis.logarithmic || *own.min > 0)) min = own.min;
    if (own.max && (!axis.logarithmic || *own.max > 0)) max = own.max;
  }
  const double usual = axis.hidden ? 0.12 : across ? 0.025 : 0.05;
  Interval range = span.padded(panels.back().equalScales ? 0.01 : usual);
  if (!axis.categories.empty()) range = {-0.5, static_cast<double>(axis.categories.size()) - 0.5};
  const double width = range.high - range.low;
  range = {min.value_or(range.low), max.value_or(range.high)};
  if (range.low < range.high) return range;
  if (min) return {range.low, range.low + width};
  return {axis.logarithmic ? range.high / 10 : range.high - width, range.high};
}

ColorScale colorScaleOf(const HeatMap& map) { return scaleOfValues(map); }
ColorScale colorScaleOf(const Regions& map) { return scaleOfValues(map); }

std::optional<ColorScale> sharedColorScale(std::span<const Panel> panels) {
  std::vector<ColorScale> scales;
  for (const Panel& panel : panels) {
    forEachLayer(panel, [&](const ColorScaled auto& map) { scales.push_back(colorScaleOf(map)); });
  }
  if (scales.empty()) return std::nullopt;
  ColorScale shared = scales.front();
  for (const ColorScale& scale : scales) {
    if (scale.label != shared.label || scale.range != shared.range || scale.hue != shared.hue ||
        scale.diverging != shared.diverging) {
      return std::nullopt;
    }
    shared.below = shared.below || scale.below;
    shared.above = shared.above || scale.above;
  }
  return shared;
}

Interval cellEdges(const std::vector<double>& centres, std::size_t index) {
  const double centre = centres[index];
  if (centres.size() == 1) return {centre - 0.5, centre + 0.5};
  const double before = index > 0 ? centre - centres[index - 1] : centres[1] - centre;
  const double after = index + 1 < centres.size() ? centres[index + 1] - centre : before;
  return {centre - before / 2, centre + after / 2};
}

Interval barSpan(const Bars& bars, std::size_t index) {
  const double base = bars.base.empty() ? 0 : bars.base[index];
  return {base, base + bars.length[index]};
}

}  // namespace kinscope::ui
