#pragma once

#include <QPainter>

#include "ui/figures/extent.h"
#include "ui/figures/figure_look.h"
#include "ui/figures/geometry.h"

namespace kinscope::ui {

// Draws a panel's layers. QCustomPlot's own graphs would draw an unbounded band as a narrow one,
// and spill over the axes in SVG; this marks open ends with arrowheads, and cuts every shape to the
// frame before it is drawn, so that no file holds what lies outside.
class LayerPainter {
 public:
  LayerPainter(QPainter& painter, const Frame& frame, const FigureLook& look);

  // Areas first, then lines, markers and text, so that a band never hides its line.
  void paint(const std::vector<Layer>& layers);
  // A sample of the layer that fills `box`.
  static void paintKey(QPainter& painter, const QRectF& box, const FigureLook& look,
                       const Layer& layer);
  static void paintArrowhead(QPainter& painter, const QPointF& tip, const QPointF& direction,
                             double size, const QColor& color);

 private:
  void draw(const Line& line);
  void draw(const Band& band);
  void draw(const Points& points);
  void draw(const Bars& bars);
  void draw(const Rule& rule);
  void draw(const Shade& shade);
  void draw(const HeatMap& map);
  void draw(const Regions& map);
  void draw(const Annotation& annotation);

  void stroke(const QPolygonF& line, QPen pen);
  void fill(const QPointF& corner, const QPointF& opposite, const QColor& color);
  void drawMarker(const QPointF& centre, const Points& points);
  void drawInterval(const Points& points, std::size_t index);
  void drawCellsAsImage(const HeatMap& map, const ColorScale& scale);
  QList<QPolygonF> ringsInPixels(const Outline& outline) const;
  // Hatched if it has no colour.
  void drawRegion(const Outline& outline, const std::optional<QColor>& color);
  void drawNames(const std::vector<Layer>& layers);
  void markPicked(const Points& points);
  void markPicked(const Regions& map);
  void markOpenEdge(const Band& band, const std::vector<double>& bounds);

  QPainter& painter_;
  Frame frame_;
  const FigureLook& look_;
};

}  // namespace kinscope::ui
