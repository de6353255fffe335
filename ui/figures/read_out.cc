#include "ui/figures/read_out.h"

#include <QLineF>
#include <algorithm>
#include <cmath>
#include <optional>

#include "core/report/cell.h"
#include "core/report/figure_layers.h"
#include "ui/common/qt_text.h"
#include "ui/figures/extent.h"

namespace kinscope::ui {
namespace {

QString shortNumber(double value) {
  return qs(formatNumber(value, value == std::round(value) ? Format::exact() : Format()));
}

QString named(const std::string& name, const QString& text) {
  return name.empty() ? text : qs(name) + ": " + text;
}

QString placeOn(const Axis& axis, double value) {
  const double category = std::round(value);
  const bool listed = category >= 0 && category < static_cast<double>(axis.categories.size());
  return named(axis.title, listed ? qs(axis.categories[static_cast<std::size_t>(category)])
                                  : shortNumber(value));
}

template <typename Bounded>
QString boundsText(const Bounded& layer, std::size_t i) {
  if (layer.low.empty() || isMissing(layer.low[i])) return {};
  return "  [" + qs(formatNumber(layer.low[i])) + ", " + qs(formatNumber(layer.high[i])) + "]";
}

// The index below `count` with the least distance, if that is under `limit`.
template <typename Distance>
std::optional<std::size_t> nearest(std::size_t count, double& limit, Distance distance) {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < count; ++i) {
    if (!(distance(i) < limit)) continue;
    limit = distance(i);
    best = i;
  }
  return best;
}

template <typename Kind>
std::vector<const Kind*> layersOf(const Panel& panel) {
  std::vector<const Kind*> found;
  for (const Layer& layer : panel.layers) {
    if (const auto* one = std::get_if<Kind>(&layer)) found.push_back(one);
  }
  return found;
}

// By the number of borders that a ray to the right crosses.
bool encloses(const Outline& outline, double x, double y) {
  bool inside = false;
  for (const Outline::Ring& ring : outline.rings) {
    for (std::size_t i = 0, before = ring.x.size() - 1; i < ring.x.size(); before = i++) {
      if ((ring.y[i] > y) == (ring.y[before] > y)) continue;
      const double share = (y - ring.y[i]) / (ring.y[before] - ring.y[i]);
      if (x < ring.x[i] + share * (ring.x[before] - ring.x[i])) inside = !inside;
    }
  }
  return inside;
}

void offerPick(ReadOut& result, const Pickable auto& layer, std::size_t mark) {
  if (layer.pick.option.empty() || pickKey(layer, mark).empty()) return;
  result.option = layer.pick.option;
  result.key = pickKey(layer, mark);
}

struct Reader {
  const Panel& panel;
  const Axis& x;
  const Frame& frame;
  QPointF pointer;

  ReadOut point() const {
    ReadOut result;
    double limit = 14;
    for (const Points* points : layersOf<Points>(panel)) {
      const auto at = [&](std::size_t i) { return frame.point(points->x[i], points->y[i]); };
      const auto i = nearest(points->x.size(), limit,
                             [&](std::size_t j) { return QLineF(at(j), pointer).length(); });
      if (!i) continue;
      const bool upright = points->intervals == Direction::Vertical;
      result = {{qs(points->label), *i < points->names.size() ? qs(points->names[*i]) : ""},
                {at(*i)}};
      offerPick(result, *points, *i);
      if (!x.hidden) {
        result.lines << placeOn(x, points->x[*i]) + (upright ? "" : boundsText(*points, *i))
                     << placeOn(panel.y, points->y[*i]) + (upright ? boundsText(*points, *i) : "");
      }
    }
    result.lines.removeAll("");
    result.lines.removeDuplicates();
    return result;
  }

  ReadOut curves() const {
    ReadOut result;
    std::optional<double> place;
    for (const Line* line : x.hidden ? std::vector<const Line*>() : layersOf<Line>(panel)) {
      double limit = 40;
      const auto i = nearest(line->x.size(), limit, [&](std::size_t j) {
        return std::abs(frame.x.pixel(line->x[j]) - pointer.x());
      });
      if (!i) continue;
      if (!place) result.lines << placeOn(x, place.emplace(line->x[*i]));
      QString text = isMissing(line->y[*i]) ? "not estimated here" : qs(formatNumber(line->y[*i]));
      for (const Band* band : layersOf<Band>(panel)) {
        const bool own = band->color == line->color && line->stroke == Stroke::Solid;
        if (own && !band->faint && band->x == line->x) text += boundsText(*band, *i);
      }
      if (line->x[*i] != *place) text += " at " + shortNumber(line->x[*i]);
      result.lines << named(line->label.empty() ? panel.y.title : line->label, text);
      result.marks << frame.point(line->x[*i], line->y[*i]);
    }
    return result;
  }

  ReadOut bars() const {
    ReadOut result;
    for (const Bars* bars : layersOf<Bars>(panel)) {
      const bool upright = bars->direction == Direction::Vertical;
      const AxisScale& scale = upright ? frame.x : frame.y;
      double limit = std::abs(scale.pixel(scale.lower + bars->width) - scale.lowerPixel) / 2 + 1;
      const auto i = nearest(bars->position.size(), limit, [&](std::size_t j) {
        return std::abs(scale.pixel(bars->position[j]) - (upright ? pointer.x() : pointer.y()));
      });
      if (!i) continue;
      if (result.lines.isEmpty())
        result.lines << placeOn(upright ? x : panel.y, bars->position[*i]);
      result.lines << named(bars->label.empty() ? (upright ? panel.y : x).title : bars->label,
                            shortNumber(bars->length[*i]));
    }
    return result;
  }

  ReadOut cell() const {
    for (const HeatMap* map : layersOf<HeatMap>(panel)) {
      const auto along = [](const std::vector<double>& centres, const AxisScale& scale, double at) {
        double limit = kInfinity;
        return nearest(centres.size(), limit,
                       [&](std::size_t j) { return std::abs(scale.pixel(centres[j]) - at); });
      };
      const auto i = along(map->x, frame.x, pointer.x());
      const auto j = along(map->y, frame.y, pointer.y());
      if (!i || !j) continue;
      return {{placeOn(x, map->x[*i]), placeOn(panel.y, map->y[*j]),
               named(map->label, qs(formatNumber(map->values[*j * map->x.size() + *i])))}};
    }
    return {};
  }

  ReadOut region() const {
    const double atX = frame.x.value(pointer.x()), atY = frame.y.value(pointer.y());
    for (const Regions* map : layersOf<Regions>(panel)) {
      for (std::size_t i = map->values.size(); i-- > 0;) {
        if (!encloses((*map->outlines)[i], atX, atY)) continue;
        const bool known = std::isfinite(map->values[i]);
        ReadOut result{{qs(map->names[i]), known
                                               ? named(map->label, qs(formatNumber(map->values[i])))
                                               : qs(map->missingLabel)}};
        result.lines.removeAll("");
        if (known) offerPick(result, *map, i);
        return result;
      }
    }
    return {};
  }
};

}  // namespace

ReadOut readOutAt(const Panel& panel, const Frame& frame, const QPointF& pointer) {
  const Reader reader{panel, panel.x, frame, pointer};
  for (const auto read :
       {&Reader::point, &Reader::curves, &Reader::bars, &Reader::cell, &Reader::region}) {
    ReadOut found = (reader.*read)();
    if (!found.lines.isEmpty()) return found;
  }
  return {};
}

}  // namespace kinscope::ui
