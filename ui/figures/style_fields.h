#pragma once

#include <QFormLayout>
#include <QWidget>
#include <functional>

#include "core/report/figure_style.h"

// Fields that edit a style in place, and then call `changed`. The style must outlive them.
namespace kinscope::ui {

using StyleChanged = std::function<void()>;

// A title and, unless the axis lists categories, its two ends. `name` is "X" or "Y".
void addAxisFields(QFormLayout& form, const QString& name, const Axis& axis,
                   FigureStyle::AxisStyle& style, const StyleChanged& changed);

// Each has a row for every series or panel of the figure, and gives each an entry in the style.
QWidget* makeSeriesFields(const Figure& figure, FigureStyle& style, const StyleChanged& changed);
QWidget* makePanelFields(const Figure& figure, FigureStyle& style, const StyleChanged& changed);

// Without the entries that change nothing.
FigureStyle withoutIdleEntries(FigureStyle style);

}  // namespace kinscope::ui
