#pragma once

#include <QList>
#include <QPointF>
#include <QStringList>

#include "core/report/figure.h"
#include "ui/figures/geometry.h"

namespace kinscope::ui {

// The numbers under the pointer, and the places in the panel that they belong to.
struct ReadOut {
  QStringList lines;
  QList<QPointF> marks;
  // What a click here would set; the option is empty if nothing.
  std::string option, key;
};

// The panel is one of a styled figure, and so has the x axis of its stack.
ReadOut readOutAt(const Panel& panel, const Frame& frame, const QPointF& pointer);

}  // namespace kinscope::ui
