#pragma once

#include <qcustomplot.h>

#include <optional>
#include <vector>

#include "core/report/figure_contents.h"
#include "ui/figures/extent.h"
#include "ui/figures/figure_look.h"
#include "ui/figures/geometry.h"
#include "ui/figures/legend.h"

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
  struct Heading {
    QString title, mark;
    QFont font;
    int height = 0;
  };

  QCPLayoutGrid& addGrid(QCPLayoutGrid& parent, int row, int column);
  void buildSheet(std::span<const PanelGroup> groups, QSizeF room);
  // Groups side by side, whose headings and legends take the same heights.
  void buildRow(std::span<const PanelGroup> groups, QCPLayoutGrid& grid, int row, QSizeF cell);
  Heading headingOf(const QString& title, bool simulated, double relativeSize, double width) const;
  // Each adds a row of that height to the grid, unless it is 0.
  void addHeading(QCPLayoutGrid& grid, const Heading& heading, int height);
  void addLegendRow(QCPLayoutGrid& grid, const std::optional<Legend>& key, int height);
  void addInsetLegend(const PanelGroup& group);

  void buildPanels(const PanelGroup& group, QCPLayoutGrid& outer, QSizeF room);
  QCPAxisRect* buildPanel(const PanelGroup& group, std::size_t index, QSizeF room);
  QCPAxisRect* buildColorBar(const ColorScale& scale, double height);

  Figure figure_;
  FigureLook look_;
  std::vector<QCPAxisRect*> panels_;
  // Owned by the plot, and deleted at the next build.
  std::vector<QPointer<QObject>> parts_;
};

}  // namespace kinscope::ui
