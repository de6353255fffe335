#include "ui/figures/geometry.h"

#include <QtMath>
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <vector>

namespace kinscope::ui {
namespace {

// How far inside each of the four edges a point lies.
std::array<double, 4> insideBy(const QPointF& point, const QRectF& rect) {
  return {point.x() - rect.left(), rect.right() - point.x(), point.y() - rect.top(),
          rect.bottom() - point.y()};
}

// Rounded far below what can be seen, so that the last digits of a cut say nothing of what was cut.
double snapped(double pixel) { return std::round(pixel * 256) / 256; }

QPointF partWay(const QPointF& from, const QPointF& to, double share) {
  const QPointF point = from + share * (to - from);
  return {snapped(point.x()), snapped(point.y())};
}

}  // namespace

double AxisScale::pixel(double value) const {
  const double share = logarithmic
                           ? std::log(std::max(value, 0.0) / lower) / std::log(upper / lower)
                           : (value - lower) / (upper - lower);
  return snapped(lowerPixel + std::clamp(share, -1e5, 1e5) * (upperPixel - lowerPixel));
}

double AxisScale::value(double pixel) const {
  const double share = (pixel - lowerPixel) / (upperPixel - lowerPixel);
  return logarithmic ? lower * std::pow(upper / lower, share) : lower + share * (upper - lower);
}

QRectF Frame::rect() const {
  return QRectF(QPointF(x.lowerPixel, y.lowerPixel), QPointF(x.upperPixel, y.upperPixel))
      .normalized();
}

bool Frame::shows(const QPointF& point) const {
  const auto margins = insideBy(point, rect());
  return std::all_of(margins.begin(), margins.end(), [](double margin) { return margin >= -1; });
}

QList<QPolygonF> clipLine(const QPolygonF& line, const QRectF& rect) {
  QList<QPolygonF> parts;
  bool continues = false;
  for (qsizetype i = 1; i < line.size(); ++i) {
    const auto from = insideBy(line[i - 1], rect);
    const auto to = insideBy(line[i], rect);
    double enters = 0;
    double leaves = 1;
    for (std::size_t edge = 0; edge < from.size(); ++edge) {
      const double crossing = from[edge] / (from[edge] - to[edge]);
      if (from[edge] < 0) enters = to[edge] < 0 ? 2 : std::max(enters, crossing);
      if (from[edge] >= 0 && to[edge] < 0) leaves = std::min(leaves, crossing);
    }
    if (enters <= leaves) {
      if (!continues) parts.append(QPolygonF({partWay(line[i - 1], line[i], enters)}));
      parts.back().append(partWay(line[i - 1], line[i], leaves));
    }
    continues = enters <= leaves && leaves == 1;
  }
  return parts;
}

QPolygonF clipPolygon(const QPolygonF& polygon, const QRectF& rect) {
  QPolygonF kept = polygon;
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const QPolygonF before = std::exchange(kept, {});
    for (qsizetype i = 0; i < before.size(); ++i) {
      const QPointF& next = before[(i + 1) % before.size()];
      const double from = insideBy(before[i], rect)[edge];
      const double to = insideBy(next, rect)[edge];
      if (from >= 0) kept.append(before[i]);
      if ((from < 0) != (to < 0)) kept.append(partWay(before[i], next, from / (from - to)));
    }
  }
  return kept;
}

QList<QLineF> hatching(const QList<QPolygonF>& rings, double spacing) {
  // The kth line is x + y = k * spacing. It is inside between each pair of its crossings.
  std::map<int, std::vector<QPointF>> crossings;
  const auto level = [&](const QPointF& point) { return (point.x() + point.y()) / spacing; };
  for (const QPolygonF& ring : rings) {
    for (qsizetype i = 0; i < ring.size(); ++i) {
      const QPointF &from = ring[i], &to = ring[(i + 1) % ring.size()];
      const double start = level(from), end = level(to);
      for (int k = qCeil(std::min(start, end)); k < std::max(start, end); ++k) {
        crossings[k].push_back(partWay(from, to, (k - start) / (end - start)));
      }
    }
  }
  QList<QLineF> lines;
  for (auto& [k, points] : crossings) {
    std::ranges::sort(points, {}, &QPointF::x);
    for (std::size_t i = 1; i < points.size(); i += 2) lines.append({points[i - 1], points[i]});
  }
  return lines;
}

}  // namespace kinscope::ui
