#include "core/analyses/mobility/heat_map_grid.h"

#include <cmath>

namespace kinscope {

void arrangeHeatMaps(Figure& figure) {
  const std::size_t panels = figure.panels.size();
  if (panels < 2) return;
  shareColorRange(figure);
  figure.columns = panels > 4 ? 3 : 2;
  const double rows = std::ceil(static_cast<double>(panels) / figure.columns);
  figure.aspect = 0.88 * rows / figure.columns;
}

}  // namespace kinscope
