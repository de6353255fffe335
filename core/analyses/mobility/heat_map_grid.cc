#include "core/analyses/mobility/heat_map_grid.h"

#include <cmath>

#include "core/report/figure_layers.h"

namespace kinscope {

void arrangeHeatMaps(Figure& figure) {
  const std::size_t panels = figure.panels.size();
  if (panels < 2) return;
  shareColorRange(figure);
  // A third of the width has room for the names and numbers of six cells.
  const bool wide = figure.panels.front().x.categories.size() > 6;
  figure.columns = panels == 2 || panels == 4 || (wide && panels <= 6) ? 2 : 3;
  if (wide && figure.columns == 3) {
    forEachLayer(figure, [](HeatMap& map) { map.printDecimals.reset(); });
  }
  const double rows = std::ceil(static_cast<double>(panels) / figure.columns);
  figure.aspect = rows * (0.5 / figure.columns + 0.2);
}

}  // namespace kinscope
