#include "ui/figures/layer_painter.h"

#include <algorithm>
#include <cmath>

#include "core/base/overloaded.h"
#include "core/report/figure_layers.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

// Points below this size come in crowds, and get fine lines.
constexpr double kSmallMarker = 0.7;

int depthOf(const Layer& layer) {
  return std::visit(
      Overloaded{[](const HeatMap&) { return 0; }, [](const Regions&) { return 0; },
                 [](const Shade&) { return 1; },
                 [](const Band& band) { return band.faint ? 2 : 3; }, [](const Bars&) { return 3; },
                 [](const Rule&) { return 4; }, [](const Line&) { return 5; },
                 [](const Points&) { return 6; }, [](const Annotation&) { return 7; }},
      layer);
}

// Calls use(first, end) for each longest run of indices below `count` that are all present.
template <typename Present, typename Use>
void forEachRun(std::size_t count, Present present, Use use) {
  for (std::size_t first = 0; first < count; ++first) {
    std::size_t end = first;
    while (end < count && present(end)) ++end;
    if (end > first) use(first, end);
    first = end;
  }
}

// A layer like `layer` whose data fill the unit square.
Layer keyOf(const Layer& layer) {
  return std::visit(
      Overloaded{[](const Line& l) -> Layer {
                   return Line{{}, {0, 1}, {.5, .5}, l.color, l.stroke, l.thin};
                 },
                 [](const Band& b) -> Layer {
                   return Band{{}, {0, 1}, {0, 0}, {1, 1}, b.color, b.faint};
                 },
                 [](const Points& p) -> Layer {
                   Points key{.x = {.5},
                              .y = {.5},
                              .intervals = Direction::Horizontal,
                              .color = p.color,
                              .marker = p.marker,
                              .size = std::clamp(p.size, 0.7, 1.2)};
                   if (!p.low.empty()) {
                     key.low = {0.1};
                     key.high = {0.9};
                   }
                   return key;
                 },
                 [](const Bars& b) -> Layer {
                   return Bars{.position = {.5}, .length = {1}, .width = 0.6, .color = b.color};
                 },
                 [](const Rule& r) -> Layer {
                   return Rule{{}, .5, Direction::Horizontal, r.color, r.stroke};
                 },
                 [](const Shade& s) -> Layer {
                   return Shade{{}, 0, 1, s.color};
                 },
                 [](const Regions&) -> Layer {
                   const Outline square{{{{.2, .8, .8, .2}, {0, 0, 1, 1}}}};
                   return Regions{.outlines = std::make_shared<std::vector<Outline>>(1, square),
                                  .values = {kMissing}};
                 },
                 [](const auto&) -> Layer { return Line{}; }},
      layer);
}

}  // namespace

LayerPainter::LayerPainter(QPainter& painter, const Frame& frame, const FigureLook& look)
    : painter_(painter), frame_(frame), look_(look) {
  painter_.setRenderHint(QPainter::Antialiasing);
}

void LayerPainter::paint(const std::vector<Layer>& layers) {
  std::vector<const Layer*> ordered;
  ordered.reserve(layers.size());
  for (const Layer& layer : layers) ordered.push_back(&layer);
  std::stable_sort(ordered.begin(), ordered.end(),
                   [](const Layer* a, const Layer* b) { return depthOf(*a) < depthOf(*b); });
  for (const Layer* layer : ordered) std::visit([this](const auto& one) { draw(one); }, *layer);
  drawNames(layers);
  if (!look_.interactive) return;
  for (const Layer& layer : layers) {
    visitIfTaken(layer, [this](const Pickable auto& one) {
      if (!one.pick.option.empty() && !one.pick.current.empty()) markPicked(one);
    });
  }
}

void LayerPainter::paintKey(QPainter& painter, const QRectF& box, const FigureLook& look,
                            const Layer& layer) {
  const Frame frame{{0, 1, box.left(), box.right()}, {0, 1, box.bottom(), box.top()}};
  LayerPainter(painter, frame, look).paint({keyOf(layer)});
}

void LayerPainter::paintArrowhead(QPainter& painter, const QPointF& tip, const QPointF& direction,
                                  double size, const QColor& color) {
  const QPointF base = tip - size * direction;
  const QPointF side = 0.55 * size * direction.transposed();
  painter.setPen(Qt::NoPen);
  painter.setBrush(color);
  painter.drawPolygon(QPolygonF({tip, base + side, base - side}));
}

void LayerPainter::stroke(const QPolygonF& line, QPen pen) {
  // A smooth curve's round joins are too small to see on the screen, and slow.
  if (look_.interactive && line.size() > 20) pen.setJoinStyle(Qt::BevelJoin);
  painter_.setPen(pen);
  painter_.setBrush(Qt::NoBrush);
  const QRectF rect = frame_.rect().adjusted(-0.01, -0.01, 0.01, 0.01);
  for (const QPolygonF& part : clipLine(line, rect)) {
    if (look_.interactive && part.size() == 2) {
      painter_.drawLine(part[0], part[1]);  // which is faster, above all with dashes
    } else {
      painter_.drawPolyline(part);
    }
  }
}

void LayerPainter::fill(const QPointF& corner, const QPointF& opposite, const QColor& color) {
  if (isMissing(corner.x() + corner.y() + opposite.x() + opposite.y())) return;
  const QRectF shown = QRectF(corner, opposite).normalized() & frame_.rect();
  if (shown.isEmpty()) return;
  // On the screen, whole pixels are sharper and several times faster.
  if (look_.interactive && std::min(shown.width(), shown.height()) >= 3) {
    painter_.setRenderHint(QPainter::Antialiasing, false);
    painter_.fillRect(shown, color);
    return painter_.setRenderHint(QPainter::Antialiasing);
  }
  painter_.setPen(Qt::NoPen);
  painter_.setBrush(color);
  painter_.drawRect(shown);
}

void LayerPainter::draw(const Line& line) {
  forEachRun(
      line.x.size(), [&](std::size_t i) { return !isMissing(line.x[i] + line.y[i]); },
      [&](std::size_t first, std::size_t end) {
        QPolygonF path;
        for (std::size_t i = first; i < end; ++i) path.append(frame_.point(line.x[i], line.y[i]));
        stroke(path, look_.pen(line.color, line.thin ? 1.1 : 1.9, line.stroke));
        if (path.size() == 1) drawMarker(path[0], {.color = line.color, .size = 0.7});
      });
}

void LayerPainter::draw(const Band& band) {
  const QColor color = look_.faded(band.color, band.faint ? 0.09 : 0.18);
  forEachRun(
      band.x.size(),
      [&](std::size_t i) { return !isMissing(band.low[i]) && !isMissing(band.high[i]); },
      [&](std::size_t first, std::size_t end) {
        QPolygonF outline;
        for (std::size_t i = first; i < end; ++i)
          outline.append(frame_.point(band.x[i], band.high[i]));
        for (std::size_t i = end; i-- > first;)
          outline.append(frame_.point(band.x[i], band.low[i]));
        if (outline.size() == 2) {
          const QPointF half(2 * look_.unit(), 0);
          return fill(outline[0] - half, outline[1] + half, color);
        }
        const QPolygonF shown = clipPolygon(outline, frame_.rect());
        if (shown.isEmpty()) return;
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(color);
        painter_.drawPolygon(shown);
      });
  markOpenEdge(band, band.low);
  markOpenEdge(band, band.high);
}

void LayerPainter::markOpenEdge(const Band& band, const std::vector<double>& bounds) {
  double previous = -kInfinity;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    const bool up = bounds[i] > 0;
    const QPointF tip(frame_.x.pixel(band.x[i]), up ? frame_.rect().top() : frame_.rect().bottom());
    if (!std::isinf(bounds[i]) || tip.x() < previous + look_.pixels(12) || !frame_.shows(tip))
      continue;
    paintArrowhead(painter_, tip, {0, up ? -1.0 : 1.0}, 6 * look_.unit(), look_.color(band.color));
    previous = tip.x();
  }
}

void LayerPainter::draw(const Points& points) {
  for (std::size_t i = 0; i < points.low.size(); ++i) drawInterval(points, i);
  for (std::size_t i = 0; i < points.x.size(); ++i) {
    drawMarker(frame_.point(points.x[i], points.y[i]), points);
  }
}

void LayerPainter::drawInterval(const Points& points, std::size_t index) {
  const bool upright = points.intervals == Direction::Vertical;
  QPolygonF line;
  for (const double bound : {points.low[index], points.high[index]}) {
    line.append(upright ? frame_.point(points.x[index], bound)
                        : frame_.point(bound, points.y[index]));
    if (isMissing(line.back().x() + line.back().y())) return;
  }
  const double scale = points.size < kSmallMarker ? std::max(points.size, 0.3) : 1;
  QPen pen = look_.pen(points.color, 1.3 * scale);
  if (scale < 1) pen.setColor(look_.faded(points.color, 0.45));
  stroke(line, pen);
  const QList<QPolygonF> shown = clipLine(line, frame_.rect());
  for (const int end : {0, 1}) {
    if (shown.isEmpty() || frame_.shows(line[end])) continue;
    const QPointF outward = line[end] - line[1 - end];
    paintArrowhead(painter_, shown[0][end], outward / outward.manhattanLength(),
                   6 * scale * look_.unit(), look_.color(points.color));
  }
}

void LayerPainter::drawMarker(const QPointF& centre, const Points& points) {
  if (!frame_.shows(centre)) return;
  const double r = 3 * look_.unit() * points.size;
  const bool open = points.marker == Marker::Ring || points.marker == Marker::OpenSquare;
  painter_.setPen(look_.pen(points.color, 1.2 * std::min(points.size / kSmallMarker, 1.0)));
  painter_.setBrush(open ? look_.background() : look_.color(points.color));
  const auto polygon = [&](const QList<QPointF>& corners) {
    QPolygonF shape;
    for (const QPointF& corner : corners) shape.append(centre + r * corner);
    painter_.drawPolygon(shape);
  };
  switch (points.marker) {
    case Marker::Dot:
    case Marker::Ring:
      return painter_.drawEllipse(centre, r, r);
    case Marker::Square:
    case Marker::OpenSquare:
      return polygon({{-.9, -.9}, {.9, -.9}, {.9, .9}, {-.9, .9}});
    case Marker::Diamond:
      return polygon({{0, -1.2}, {1.2, 0}, {0, 1.2}, {-1.2, 0}});
    case Marker::Triangle:
      return polygon({{0, -1.2}, {1.1, 0.8}, {-1.1, 0.8}});
    case Marker::Cross:
      polygon({{-1, -1}, {1, 1}});
      return polygon({{-1, 1}, {1, -1}});
  }
}

void LayerPainter::draw(const Bars& bars) {
  const QColor color = look_.faded(bars.color, bars.color == Color::Grey ? 0.5 : 0.75);
  const auto at = [&](double position, double value) {
    return bars.direction == Direction::Vertical ? frame_.point(position, value)
                                                 : frame_.point(value, position);
  };
  for (std::size_t i = 0; i < bars.position.size(); ++i) {
    const Interval span = barSpan(bars, i);
    fill(at(bars.position[i] - bars.width / 2, span.low),
         at(bars.position[i] + bars.width / 2, span.high), color);
  }
}

void LayerPainter::draw(const Rule& rule) {
  if (!std::isfinite(rule.value)) return;
  const bool level = rule.direction == Direction::Horizontal;
  stroke(
      QPolygonF(
          {frame_.point(level ? frame_.x.lower : rule.value, level ? rule.value : frame_.y.lower),
           frame_.point(level ? frame_.x.upper : rule.value, level ? rule.value : frame_.y.upper)}),
      look_.pen(rule.color, 1.1, rule.stroke));
  if (!rule.drag || !look_.interactive) return;
  const QPointF inwards = level ? QPointF(-6 * look_.unit(), 0) : QPointF(0, 6 * look_.unit());
  const QPointF end =
      frame_.point(level ? frame_.x.upper : rule.value, level ? rule.value : frame_.y.upper);
  if (!frame_.shows(end)) return;
  for (const double side : {-1.0, 1.0}) {
    const QPointF direction = level ? QPointF(0, side) : QPointF(side, 0);
    paintArrowhead(painter_, end + inwards + 10 * look_.unit() * direction, direction,
                   7 * look_.unit(), look_.ink());
  }
}

void LayerPainter::draw(const Shade& shade) {
  const QRectF rect = frame_.rect();
  fill({frame_.x.pixel(shade.from), rect.top()}, {frame_.x.pixel(shade.to), rect.bottom()},
       look_.faded(shade.color, 0.13));
  for (const double end : {shade.from, shade.to}) {
    if (!std::isinf(end)) continue;
    paintArrowhead(painter_, {end < 0 ? rect.left() : rect.right(), rect.center().y()},
                   {end < 0 ? -1.0 : 1.0, 0}, 8 * look_.unit(), look_.color(shade.color));
  }
}

void LayerPainter::draw(const Annotation& annotation) {
  const QPointF anchor = frame_.point(annotation.x, annotation.y);
  if (!frame_.shows(anchor)) return;
  constexpr QPointF kSides[] = {{0, 0}, {0, -1}, {0, 1}, {-1, 0}, {1, 0}};
  const QPointF side = kSides[static_cast<int>(annotation.side)];
  painter_.setFont(look_.font());
  QRectF box = painter_.boundingRect(QRectF(), Qt::AlignCenter, qs(annotation.text));
  const double gap = 9 * look_.unit();
  box.moveCenter(anchor +
                 QPointF(side.x() * (box.width() / 2 + gap), side.y() * (box.height() / 2 + gap)));
  box.moveLeft(
      std::max(std::min(box.left(), frame_.rect().right() - box.width()), frame_.rect().left()));
  painter_.setPen(look_.color(annotation.color));
  painter_.drawText(box, Qt::AlignCenter | Qt::TextDontClip, qs(annotation.text));
}

// The outermost points choose first. A name that would cover a marker or another name is left out.
void LayerPainter::drawNames(const std::vector<Layer>& layers) {
  std::vector<QRectF> taken;
  std::vector<std::pair<QRectF, QString>> named;
  for (const Layer& layer : layers) {
    visitIfTaken(layer, [&](const Points& points) {
      const QPointF reach = QPointF(3.4, 3.4) * points.size * look_.unit();
      for (std::size_t i = 0; i < points.x.size(); ++i) {
        const QPointF centre = frame_.point(points.x[i], points.y[i]);
        if (!frame_.shows(centre)) continue;
        taken.emplace_back(centre - reach, centre + reach);
        if (points.writeNames && i < points.names.size())
          named.emplace_back(taken.back(), qs(points.names[i]));
      }
    });
  }
  if (named.empty()) return;
  QPointF middle;
  for (const auto& [marker, name] : named)
    middle += marker.center() / static_cast<double>(named.size());
  std::ranges::stable_sort(named, std::greater(), [&](const auto& one) {
    return QLineF(one.first.center(), middle).length();
  });
  painter_.setFont(look_.font(0.85));
  painter_.setPen(look_.ink());
  const QFontMetricsF metrics(painter_.font());
  for (const auto& [marker, name] : named) {
    QRectF box(0, 0, metrics.horizontalAdvance(name) + 3 * look_.unit(), 0.9 * metrics.height());
    const QSizeF apart = (box.size() + marker.size()) / 2 + QSizeF(0.1, 0.1);
    for (const QPointF& step : {QPointF(apart.width(), 0), QPointF(-apart.width(), 0),
                                QPointF(0, -apart.height()), QPointF(0, apart.height())}) {
      box.moveCenter(marker.center() + step);
      const auto covered = [&](const QRectF& other) { return box.intersects(other); };
      if (!frame_.rect().contains(box) || std::ranges::any_of(taken, covered)) continue;
      painter_.drawText(box, Qt::AlignCenter | Qt::TextDontClip, name);
      taken.push_back(box);
      break;
    }
  }
}

void LayerPainter::markPicked(const Points& points) {
  const double radius = (3 * points.size + 4) * look_.unit();
  painter_.setPen(look_.pen(Color::Orange, 2));
  painter_.setBrush(Qt::NoBrush);
  for (std::size_t i = 0; i < points.x.size(); ++i) {
    const QPointF centre = frame_.point(points.x[i], points.y[i]);
    if (pickKey(points, i) == points.pick.current && frame_.shows(centre))
      painter_.drawEllipse(centre, radius, radius);
  }
}

}  // namespace kinscope::ui
