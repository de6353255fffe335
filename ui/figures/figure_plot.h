#pragma once

#include <qcustomplot.h>

#include <optional>
#include <vector>

#include "ui/figures/figure_look.h"
#include "ui/figures/geometry.h"

namespace kinscope::ui {

// A Figure on QCustomPlot. The screen and every export draw through this class, so they agree.
class FigurePlot : public QCustomPlot {
 public:
  explicit FigurePlot(QWidget* parent = nullptr);

  // Lays the figure out for `size`, with every axis at its full range.
  void build(Figure figure, FigureLook look, QSize size);

  const Figure& figure() const { return figure_; }
  const FigureLook& look() const { return look_; }
  // One for each of the figure's panels.
  const std::vector<QCPAxisRect*>& panels() const { return panels_; }
  Frame frameOf(std::size_t panel) const;

 private:
  void buildPanels(int layoutRow, QSizeF room);
  void buildPanel(std::size_t index, QCPLayoutGrid& grid, QSizeF room);
  void addColorScale(const HeatMap& map, QCPLayoutGrid& grid, int row, int column, double height);
  // Each returns the height that it takes.
  double addHeading(int width);
  double addLegendRow(int width);
  void addInsetLegend();

  Figure figure_;
  FigureLook look_;
  std::vector<QCPAxisRect*> panels_;
  // Owned by the plot, and deleted at the next build.
  std::vector<QPointer<QObject>> parts_;
  std::vector<QCPMarginGroup*> columnMargins_, rowMargins_;
};

}  // namespace kinscope::ui
