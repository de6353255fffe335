#pragma once

#include <QLineF>
#include <QList>
#include <QPolygonF>
#include <QRectF>

// From data to pixels. Shapes are cut to the panel here, because QSvgGenerator ignores clipping.
namespace kinscope::ui {

struct AxisScale {
  double lower = 0, upper = 1;
  double lowerPixel = 0, upperPixel = 1;
  bool logarithmic = false;

  // An infinite value lands far beyond the end; a missing one stays missing.
  double pixel(double value) const;
  double value(double pixel) const;
};

struct Frame {
  AxisScale x, y;

  QRectF rect() const;
  QPointF point(double dataX, double dataY) const { return {x.pixel(dataX), y.pixel(dataY)}; }
  // With a pixel to spare, so that a point on the edge counts.
  bool shows(const QPointF& point) const;
};

// The parts of an open line that lie in `rect`.
QList<QPolygonF> clipLine(const QPolygonF& line, const QRectF& rect);
QPolygonF clipPolygon(const QPolygonF& polygon, const QRectF& rect);
// Rising diagonal lines, `spacing` apart, over the area that the rings enclose.
QList<QLineF> hatching(const QList<QPolygonF>& rings, double spacing);

}  // namespace kinscope::ui
