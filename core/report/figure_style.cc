#include "core/report/figure_style.h"

namespace kinscope {
namespace {

void restyle(Axis& axis, const FigureStyle::AxisStyle& style) {
  if (style.title) axis.title = *style.title;
  if (style.min) axis.min = style.min;
  if (style.max) axis.max = style.max;
}

}  // namespace

double FigureStyle::heightCmOf(const Figure& figure) const {
  return heightCm.value_or(widthCm * figure.aspect);
}

Figure styled(Figure figure, const FigureStyle& style) {
  if (figure.panels.empty()) return figure;
  const Panel first = figure.panels.front();
  for (Panel& panel : figure.panels) {
    if (figure.columns == 1 || panel.x.title == first.x.title) restyle(panel.x, style.x);
    if (panel.y.title == first.y.title) restyle(panel.y, style.y);
  }
  return figure;
}

}  // namespace kinscope
