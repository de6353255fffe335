#include <QImage>
#include <QPainterPath>
#include <algorithm>
#include <cmath>

#include "core/report/cell.h"
#include "core/report/figure_layers.h"
#include "ui/common/qt_text.h"
#include "ui/figures/layer_painter.h"

// The layers whose colours stand for values.
namespace kinscope::ui {
namespace {

// More would make a vector file of several megabytes.
constexpr std::size_t kMostVectorCells = 3000;

// The cell under each of `count` equal steps from one pixel to another.
std::vector<std::optional<std::size_t>> cellsAlong(const std::vector<double>& centres,
                                                   const AxisScale& scale, double from, double to,
                                                   int count) {
  std::vector<std::optional<std::size_t>> cells(count);
  for (int step = 0; step < count; ++step) {
    const double value = scale.value(from + (to - from) * (step + 0.5) / count);
    auto cell =
        static_cast<std::size_t>(std::ranges::lower_bound(centres, value) - centres.begin());
    if (cell == centres.size() || (cell > 0 && value < cellEdges(centres, cell).low)) --cell;
    const Interval edges = cellEdges(centres, cell);
    if (value >= edges.low && value <= edges.high) cells[step] = cell;
  }
  return cells;
}

}  // namespace

void LayerPainter::draw(const HeatMap& map) {
  const ColorScale scale = colorScaleOf(map);
  if (map.values.size() > kMostVectorCells) return drawCellsAsImage(map, scale);
  painter_.setFont(look_.font());
  for (std::size_t cell = 0; cell < map.values.size(); ++cell) {
    if (!std::isfinite(map.values[cell])) continue;
    const Interval across = cellEdges(map.x, cell % map.x.size());
    const Interval down = cellEdges(map.y, cell / map.x.size());
    const QRectF exact =
        QRectF(frame_.point(across.low, down.low), frame_.point(across.high, down.high))
            .normalized();
    if (!exact.intersects(frame_.rect().adjusted(0.01, 0.01, -0.01, -0.01))) continue;
    // Cells overlap a little, or a viewer's smoothing would show seams between them.
    const QRectF box = exact + QMarginsF(0.5, 0.5, 0.5, 0.5) * look_.unit();
    const QColor color = look_.heat(scale.shareOf(map.values[cell]), scale.hue, scale.diverging);
    fill(box.topLeft(), box.bottomRight(), color);
    if (!map.printDecimals || !frame_.shows(box.center())) continue;
    const QString text = qs(formatNumber(map.values[cell], Format::fixed(*map.printDecimals)));
    const QFontMetrics metrics = painter_.fontMetrics();
    if (metrics.horizontalAdvance(text) > box.width() || metrics.ascent() > box.height()) continue;
    painter_.setPen(qGray(color.rgb()) > 135 ? Qt::black : Qt::white);
    painter_.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
  }
}

void LayerPainter::drawCellsAsImage(const HeatMap& map, const ColorScale& scale) {
  constexpr int kLongestSide = 2400;
  const QRectF rect = frame_.rect();
  const QSize size =
      (rect.size() * (look_.interactive ? 2 : 1)).toSize().boundedTo({kLongestSide, kLongestSide});
  if (size.isEmpty()) return;
  std::vector<QRgb> colors;
  colors.reserve(map.values.size());
  for (const double value : map.values) {
    colors.push_back(std::isfinite(value)
                         ? look_.heat(scale.shareOf(value), scale.hue, scale.diverging).rgb()
                         : look_.background().rgb());
  }
  const auto columns = cellsAlong(map.x, frame_.x, rect.left(), rect.right(), size.width());
  const auto rows = cellsAlong(map.y, frame_.y, rect.top(), rect.bottom(), size.height());
  QImage image(size, QImage::Format_RGB32);
  image.fill(look_.background());
  for (int y = 0; y < size.height(); ++y) {
    if (!rows[y]) continue;
    auto* line = reinterpret_cast<QRgb*>(image.scanLine(y));
    for (int x = 0; x < size.width(); ++x) {
      if (columns[x]) line[x] = colors[*rows[y] * map.x.size() + *columns[x]];
    }
  }
  painter_.setRenderHint(QPainter::LosslessImageRendering);
  painter_.drawImage(rect, image);
}

// Corners that are too close to tell apart are left out, which keeps files small.
QList<QPolygonF> LayerPainter::ringsInPixels(const Outline& outline) const {
  const double least = 0.25 * look_.unit();
  QList<QPolygonF> rings;
  for (const Outline::Ring& ring : outline.rings) {
    QPolygonF corners;
    for (std::size_t k = 0; k < ring.x.size(); ++k) {
      const QPointF corner = frame_.point(ring.x[k], ring.y[k]);
      if (corners.isEmpty() || (corner - corners.back()).manhattanLength() >= least)
        corners << corner;
    }
    if (corners.isEmpty()) continue;
    if (!corners.isClosed()) corners << corners.front();
    rings << corners;
  }
  return rings;
}

void LayerPainter::drawRegion(const Outline& outline, const std::optional<QColor>& color) {
  const QRectF rect = frame_.rect();
  QPainterPath area;
  QList<QPolygonF> shown;
  const QList<QPolygonF> rings = ringsInPixels(outline);
  bool whole = true;
  for (const QPolygonF& ring : rings) {
    shown << clipPolygon(ring, rect);
    whole = whole && shown.back() == ring;
    if (shown.back().size() < 3) continue;
    area.addPolygon(shown.back());
    area.closeSubpath();
  }
  if (area.isEmpty()) return;
  const QPen border = look_.pen(Color::Grey, 0.35);
  painter_.setPen(whole ? border : Qt::NoPen);
  painter_.setBrush(color.value_or(look_.background()));
  painter_.drawPath(area);
  if (!whole) {
    for (const QPolygonF& ring : rings) stroke(ring, border);
  }
  if (color) return;
  QPainterPath lines;
  for (const QLineF& line : hatching(shown, 4 * look_.unit())) {
    lines.moveTo(line.p1());
    lines.lineTo(line.p2());
  }
  if (!lines.isEmpty()) painter_.strokePath(lines, border);
}

void LayerPainter::draw(const Regions& map) {
  const ColorScale scale = colorScaleOf(map);
  for (std::size_t i = 0; i < map.values.size(); ++i) {
    std::optional<QColor> color;
    if (std::isfinite(map.values[i]))
      color = look_.heat(scale.shareOf(map.values[i]), scale.hue, scale.diverging);
    drawRegion((*map.outlines)[i], color);
  }
}

void LayerPainter::markPicked(const Regions& map) {
  for (std::size_t i = 0; i < map.values.size(); ++i) {
    if (pickKey(map, i) != map.pick.current) continue;
    for (const QPolygonF& ring : ringsInPixels((*map.outlines)[i])) {
      stroke(ring, QPen(look_.background(), 3.6 * look_.unit(), Qt::SolidLine, Qt::RoundCap,
                        Qt::RoundJoin));
      stroke(
          ring,
          look_.pen(map.color == Color::Orange || map.diverging ? Color::Ink : Color::Orange, 2));
    }
  }
}

}  // namespace kinscope::ui
