#pragma once

#include <qcustomplot.h>

#include <functional>

namespace kinscope::ui {

// A part of a plot that a function paints: a cell of the layout, or free if it is in none.
class Painted : public QCPLayoutElement {
 public:
  using Paint = std::function<void(QPainter&, const QRect&)>;

  Painted(QCustomPlot* plot, const char* layer, Paint paint, int height = 0)
      : QCPLayoutElement(plot), paint_(std::move(paint)) {
    setLayer(layer);
    setMinimumSize(0, height);
    setMaximumSize(QWIDGETSIZE_MAX, height);
  }

 protected:
  void draw(QCPPainter* painter) override { paint_(*painter, rect()); }

 private:
  Paint paint_;
};

}  // namespace kinscope::ui
