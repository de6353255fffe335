#pragma once

#include "ui/figures/figure_look.h"

class QCPAxis;

namespace kinscope::ui {

// The pixels that an axis has: along itself, and across for its labels.
struct AxisRoom {
  double along = 0;
  double across = 0;
};

// Gives a QCustomPlot axis the product's look, and ticks and a title that fit its room. Numbers
// never follow the system's locale.
void styleAxis(QCPAxis& drawn, const Axis& axis, const FigureLook& look, AxisRoom room);

// Breaks `text` at spaces into lines of at most `width` pixels.
QString wrappedTo(const QString& text, const QFont& font, double width);

}  // namespace kinscope::ui
