#include "ui/figures/figure_plot.h"

#include <algorithm>
#include <numeric>

#include "core/report/figure_sheet.h"
#include "ui/common/qt_text.h"
#include "ui/figures/axis_style.h"
#include "ui/figures/painted.h"

namespace kinscope::ui {
namespace {

AxisScale scaleOf(const QCPAxis& axis) {
  const QCPRange range = axis.range();
  return {range.lower, range.upper, axis.coordToPixel(range.lower), axis.coordToPixel(range.upper),
          axis.scaleType() == QCPAxis::stLogarithmic};
}

int legendHeight(const std::optional<Legend>& key) { return key ? qCeil(key->size().height()) : 0; }

}  // namespace

FigurePlot::FigurePlot(QWidget* parent) : QCustomPlot(parent) {
  setPlottingHints(QCP::phNone);  // cached labels are blurred at fractional scales
  setAntialiasedElements(QCP::aeNone);
  plotLayout()->clear();
}

Frame FigurePlot::frameOf(std::size_t panel) const {
  return {scaleOf(*panels_[panel]->axis(QCPAxis::atBottom)),
          scaleOf(*panels_[panel]->axis(QCPAxis::atLeft))};
}

void FigurePlot::build(Figure figure, FigureLook look, QSize size) {
  using enum LegendPlace;
  plotLayout()->clear();
  for (const QPointer<QObject>& part : std::exchange(parts_, {})) delete part;
  panels_.clear();
  figure_ = std::move(figure);
  look_ = std::move(look);
  setBackground(look_.background());
  plotLayout()->setRowSpacing(look_.pixels(4));
  plotLayout()->setMargins(QMargins(1, 1, 1, 1) * look_.pixels(3));
  std::vector<PanelGroup> groups = panelGroups(figure_);
  if (groups.empty()) return;

  // What holds for every part of a sheet is said once.
  const bool simulated = figure_.parts.empty()
                             ? figure_.simulated
                             : std::ranges::all_of(figure_.parts, &SheetPart::simulated);
  const int width = size.width() - look_.pixels(8);
  for (PanelGroup& group : groups) {
    if (look_.legend != Below) group.part.legend = look_.legend;
    if (simulated) group.part.simulated = false;
  }
  const LegendPlace place = groups.front().part.legend;
  std::optional<Legend> key(std::in_place, groups.front().panels, look_, width);
  const bool shared =
      (place == Below || place == Above) &&
      std::ranges::all_of(groups, [&](const PanelGroup& group) {
        return group.part.legend == place && key->looksLike(Legend(group.panels, look_, width));
      });
  if (shared) {
    for (PanelGroup& group : groups) group.part.legend = Hidden;
  } else {
    key.reset();
  }

  const Heading heading = headingOf(look_.title, simulated, 1.15, width);
  addHeading(*plotLayout(), heading, heading.height);
  if (place == Above) addLegendRow(*plotLayout(), key, legendHeight(key));
  buildSheet(groups, QSizeF(width, size.height() - heading.height - legendHeight(key)));
  if (place == Below) addLegendRow(*plotLayout(), key, legendHeight(key));
}

// QCustomPlot crashes if a grid joins the plot once it has an empty cell.
QCPLayoutGrid& FigurePlot::addGrid(QCPLayoutGrid& parent, int row, int column) {
  auto* grid = new QCPLayoutGrid;
  parent.addElement(row, column, grid);
  grid->setRowSpacing(look_.pixels(4));
  grid->setColumnSpacing(0);
  return *grid;
}

void FigurePlot::buildSheet(std::span<const PanelGroup> groups, QSizeF room) {
  QCPLayoutGrid& grid = addGrid(*plotLayout(), plotLayout()->rowCount(), 0);
  grid.setRowSpacing(look_.pixels(12));
  grid.setColumnSpacing(look_.pixels(6));
  const std::size_t columns = std::clamp<std::size_t>(figure_.columns, 1, groups.size());
  const std::vector<double> heights = sheetRowHeights(groups, static_cast<int>(columns));
  const double total = std::accumulate(heights.begin(), heights.end(), 0.0);
  const double width =
      (room.width() + grid.columnSpacing()) / static_cast<double>(columns) - grid.columnSpacing();
  for (int row = 0; row < std::ssize(heights); ++row) {
    const auto rest = groups.subspan(row * columns);
    buildRow(rest.first(std::min(columns, rest.size())), grid, row,
             {width, room.height() * heights[row] / total});
    grid.setRowStretchFactor(row, heights[row]);
  }
}

void FigurePlot::buildRow(std::span<const PanelGroup> groups, QCPLayoutGrid& grid, int row,
                          QSizeF cell) {
  std::vector<Heading> headings;
  std::vector<std::optional<Legend>> above(groups.size()), below(groups.size());
  int headingHeight = 0, aboveHeight = 0, belowHeight = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const SheetPart& part = groups[i].part;
    headings.push_back(headingOf(qs(part.title), part.simulated, 1, cell.width()));
    if (part.legend == LegendPlace::Above) above[i].emplace(groups[i].panels, look_, cell.width());
    if (part.legend == LegendPlace::Below) below[i].emplace(groups[i].panels, look_, cell.width());
    headingHeight = std::max(headingHeight, headings[i].height);
    aboveHeight = std::max(aboveHeight, legendHeight(above[i]));
    belowHeight = std::max(belowHeight, legendHeight(below[i]));
  }
  cell.rheight() -= headingHeight + aboveHeight + belowHeight;
  for (int i = 0; i < std::ssize(groups); ++i) {
    QCPLayoutGrid& own = addGrid(grid, row, i);
    addHeading(own, headings[i], headingHeight);
    addLegendRow(own, above[i], aboveHeight);
    buildPanels(groups[i], addGrid(own, own.rowCount(), 0), cell);
    addLegendRow(own, below[i], belowHeight);
    addInsetLegend(groups[i]);
  }
}

FigurePlot::Heading FigurePlot::headingOf(const QString& title, bool simulated, double relativeSize,
                                          double width) const {
  Heading heading{.mark = simulated ? "Simulated data" : "",
                  .font = look_.font(relativeSize, true)};
  const double markWidth = QFontMetricsF(look_.font()).horizontalAdvance(heading.mark);
  heading.title = wrappedTo(title, heading.font, width - markWidth - look_.pixels(16));
  if (simulated || !title.isEmpty()) {
    heading.height =
        qCeil(QFontMetricsF(heading.font).size(0, heading.title + heading.mark).height());
  }
  return heading;
}

void FigurePlot::addHeading(QCPLayoutGrid& grid, const Heading& heading, int height) {
  if (height == 0) return;
  const auto paint = [heading, this](QPainter& painter, const QRect& rect) {
    painter.setFont(heading.font);
    painter.setPen(look_.ink());
    painter.drawText(rect, Qt::AlignLeft | Qt::TextDontClip, heading.title);
    painter.setFont(look_.font());
    painter.setPen(look_.color(Color::Grey));
    painter.drawText(rect.adjusted(0, 0, -look_.pixels(10), 0), Qt::AlignRight | Qt::TextDontClip,
                     heading.mark);
  };
  grid.addElement(grid.rowCount(), 0, new Painted(this, "legend", paint, height));
}

void FigurePlot::addLegendRow(QCPLayoutGrid& grid, const std::optional<Legend>& key, int height) {
  if (height == 0) return;
  const auto paint = [key](QPainter& painter, const QRect& rect) {
    if (!key) return;
    key->paint(painter, {rect.left() + (rect.width() - key->size().width()) / 2, 1.0 * rect.top()});
  };
  grid.addElement(grid.rowCount(), 0, new Painted(this, "legend", paint, height));
}

void FigurePlot::addInsetLegend(const PanelGroup& group) {
  using enum LegendPlace;
  const LegendPlace place = group.part.legend;
  if (place == Below || place == Above || place == Hidden) return;
  const Legend key(group.panels, look_, 0);
  if (key.empty()) return;
  const auto paint = [=, this, panel = group.first](QPainter& painter, const QRect&) {
    const QMarginsF margin = QMarginsF(5, 2, 5, 2) * look_.unit();
    const QRectF room = frameOf(panel).rect() - margin * 2;
    QRectF box(room.topLeft(), key.size());
    if (place == TopRight || place == BottomRight) box.moveRight(room.right());
    if (place == BottomLeft || place == BottomRight) box.moveBottom(room.bottom());
    // What lies beneath is in the file, so it shows through.
    QColor veil = look_.background();
    veil.setAlphaF(0.8F);
    painter.fillRect(box + margin, veil);
    key.paint(painter, box.topLeft());
  };
  parts_.emplace_back(new Painted(this, "legend", paint));
}

}  // namespace kinscope::ui
