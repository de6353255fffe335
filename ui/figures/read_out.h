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
};

// `x` is the axis that the panel shows, which for stacked panels is the last one's.
ReadOut readOutAt(const Panel& panel, const Axis& x, const Frame& frame, const QPointF& pointer);

}  // namespace kinscope::ui
