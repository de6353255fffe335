#include "ui/figures/figure_plot.h"

#include <algorithm>
#include <functional>

#include "ui/common/qt_text.h"
#include "ui/figures/axis_style.h"
#include "ui/figures/extent.h"
#include "ui/figures/layer_painter.h"
#include "ui/figures/legend.h"

namespace kinscope::ui {
namespace {

// A part of the plot that a function paints: a cell of the layout, or free if it is in none.
class Painted : public QCPLayoutElement {
 public:
  using Paint = std::function<void(QPainter&, const QRect&)>;

  Painted(QCustomPlot* plot, const char* layer, Paint paint, int height = 0)
      : QCPLayoutElement(plot), paint_(std::move(paint)) {
    setLayer(layer);
    setMinimumSize(0, height);
    setMaximumSize(QWIDGETSIZE_MAX, height);
  }

 protected:
  void draw(QCPPainter* painter) override { paint_(*painter, rect()); }

 private:
  Paint paint_;
};

AxisScale scaleOf(const QCPAxis& axis) {
  const QCPRange range = axis.range();
  return {range.lower, range.upper, axis.coordToPixel(range.lower), axis.coordToPixel(range.upper),
          axis.scaleType() == QCPAxis::stLogarithmic};
}

void showRange(QCPAxis& axis, const Interval& range) { axis.setRange(range.low, range.high); }

const HeatMap* heatMapOf(const Panel& panel) {
  for (const Layer& layer : panel.layers) {
    if (const auto* map = std::get_if<HeatMap>(&layer)) return map;
  }
  return nullptr;
}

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
  plotLayout()->clear();
  for (const QPointer<QObject>& part : std::exchange(parts_, {})) delete part;
  panels_.clear();
  figure_ = std::move(figure);
  look_ = std::move(look);
  setBackground(look_.background());
  plotLayout()->setRowSpacing(look_.pixels(4));
  plotLayout()->setMargins(QMargins(1, 1, 1, 1) * look_.pixels(3));
  if (figure_.panels.empty()) return;

  const int width = size.width() - look_.pixels(8);
  double taken = addHeading(width);
  if (look_.legend == LegendPlace::Above) taken += addLegendRow(width);
  const int panelRow = plotLayout()->rowCount();
  plotLayout()->expandTo(panelRow + 1, 1);
  if (look_.legend == LegendPlace::Below) taken += addLegendRow(width);
  buildPanels(panelRow, QSizeF(width, size.height() - taken));
  addInsetLegend();
}

double FigurePlot::addHeading(int width) {
  const QString mark = figure_.simulated ? "Simulated data" : "";
  if (look_.title.isEmpty() && mark.isEmpty()) return 0;
  const QFont font = look_.font(1.15, true);
  const double markWidth = QFontMetricsF(look_.font()).horizontalAdvance(mark + "  ");
  const QString title = wrappedTo(look_.title, font, width - markWidth);
  const int height = qCeil(QFontMetricsF(font).size(0, title.isEmpty() ? mark : title).height());
  const auto paint = [=, this](QPainter& painter, const QRect& rect) {
    painter.setFont(font);
    painter.setPen(look_.ink());
    painter.drawText(rect, Qt::AlignLeft | Qt::TextDontClip, title);
    painter.setFont(look_.font());
    painter.setPen(look_.color(Color::Grey));
    painter.drawText(rect.adjusted(0, 0, -look_.pixels(10), 0), Qt::AlignRight | Qt::TextDontClip,
                     mark);
  };
  plotLayout()->addElement(plotLayout()->rowCount(), 0, new Painted(this, "legend", paint, height));
  return height;
}

double FigurePlot::addLegendRow(int width) {
  const Legend key(figure_, look_, width);
  if (key.empty()) return 0;
  const auto paint = [key](QPainter& painter, const QRect& rect) {
    key.paint(painter, {rect.left() + (rect.width() - key.size().width()) / 2, 1.0 * rect.top()});
  };
  plotLayout()->addElement(plotLayout()->rowCount(), 0,
                           new Painted(this, "legend", paint, qCeil(key.size().height())));
  return key.size().height();
}

void FigurePlot::addInsetLegend() {
  using enum LegendPlace;
  const LegendPlace place = look_.legend;
  const Legend key(figure_, look_, 0);
  if (place == Below || place == Above || place == Hidden || key.empty()) return;
  parts_.emplace_back(new Painted(this, "legend", [=, this](QPainter& painter, const QRect&) {
    const QMarginsF margin = QMarginsF(5, 2, 5, 2) * look_.unit();
    const QRectF room = frameOf(0).rect() - margin * 2;
    QRectF box(room.topLeft(), key.size());
    if (place == TopRight || place == BottomRight) box.moveRight(room.right());
    if (place == BottomLeft || place == BottomRight) box.moveBottom(room.bottom());
    painter.fillRect(box + margin, look_.background());
    key.paint(painter, box.topLeft());
  }));
}

void FigurePlot::buildPanels(int layoutRow, QSizeF room) {
  const int count = static_cast<int>(figure_.panels.size());
  const int columns = figure_.columns = std::clamp(figure_.columns, 1, count);
  const int rows = (count + columns - 1) / columns;
  const auto newGroup = [this] {
    return static_cast<QCPMarginGroup*>(parts_.emplace_back(new QCPMarginGroup(this)).data());
  };
  columnMargins_.resize(columns);
  rowMargins_.resize(rows);
  std::generate(columnMargins_.begin(), columnMargins_.end(), newGroup);
  std::generate(rowMargins_.begin(), rowMargins_.end(), newGroup);

  auto* grid = new QCPLayoutGrid;
  // QCustomPlot crashes if a grid joins the plot once it has an empty cell.
  plotLayout()->addElement(layoutRow, 0, grid);
  grid->setRowSpacing(look_.pixels(columns == 1 ? 0 : 6));
  grid->setColumnSpacing(0);
  std::vector<double> heights(rows);
  for (int row = 0; row < rows; ++row) heights[row] = figure_.panels[row * columns].weight;
  // Stacked panels share one axis, whose labels come on top of the last panel's share.
  const double axisHeight = columns == 1 && !figure_.panels.back().x.hidden ? look_.pixels(40) : 0;
  const double perWeight = std::max(room.height() - axisHeight, 1.0) /
                           std::accumulate(heights.begin(), heights.end(), 0.0);
  for (double& height : heights) height *= perWeight;
  for (int i = 0; i < count; ++i) {
    const double height = heights[i / columns] - look_.pixels(columns == 1 ? 8 : 48);
    buildPanel(i, *grid, QSizeF(room.width() / columns, std::max(height, 1.0)));
  }
  heights.back() += axisHeight;
  for (int row = 0; row < rows; ++row) grid->setRowStretchFactor(row, heights[row]);
  // Every second column is for colour scales, and has no width without one.
  for (int column = 1; column < grid->columnCount(); column += 2) {
    grid->setColumnStretchFactor(column, 1e-6);
  }
}

void FigurePlot::buildPanel(std::size_t index, QCPLayoutGrid& grid, QSizeF room) {
  const Panel& panel = figure_.panels[index];
  const int row = static_cast<int>(index) / figure_.columns;
  const int column = static_cast<int>(index) % figure_.columns;
  const bool stacked = figure_.columns == 1;
  auto* rect = panels_.emplace_back(new QCPAxisRect(this));
  grid.addElement(row, 2 * column, rect);
  const QFont titleFont = look_.font(1, true);
  const QString title = wrappedTo(qs(panel.title), titleFont, room.width() - look_.pixels(60));
  const int titleHeight = title.isEmpty() ? 0 : QFontMetrics(titleFont).size(0, title).height();
  rect->setMinimumSize(1, 1);
  rect->setMinimumMargins(
      {look_.pixels(4), look_.pixels(7) + titleHeight, look_.pixels(14), look_.pixels(5)});
  rect->setMarginGroup(QCP::msLeft | QCP::msRight, columnMargins_[column]);
  rect->setMarginGroup(QCP::msTop | QCP::msBottom, rowMargins_[row]);

  QCPAxis& x = *rect->axis(QCPAxis::atBottom);
  QCPAxis& y = *rect->axis(QCPAxis::atLeft);
  const double labelWidth = panel.y.categories.empty() ? look_.pixels(60) : 0.3 * room.width();
  styleAxis(x, stacked ? figure_.panels.back().x : panel.x, look_,
            {room.width() - labelWidth, 0.35 * room.height()});
  styleAxis(y, panel.y, look_, {room.height() - titleHeight, 0.45 * room.width()});
  const std::span own(&panel, 1);
  showRange(x, axisRange(stacked ? std::span(std::as_const(figure_.panels)) : own,
                         Direction::Horizontal));
  showRange(y, axisRange(own, Direction::Vertical));
  const HeatMap* map = heatMapOf(panel);
  x.grid()->setVisible(map == nullptr && !panel.y.categories.empty());
  y.grid()->setVisible(map == nullptr && panel.y.categories.empty());
  if (stacked && index + 1 < figure_.panels.size()) {
    x.setTickLabels(false);
    x.setLabel({});
  }
  for (std::size_t above = 0; stacked && above < index; ++above) {
    QCPAxis* other = panels_[above]->axis(QCPAxis::atBottom);
    const auto changed = qOverload<const QCPRange&>(&QCPAxis::rangeChanged);
    const auto follow = qOverload<const QCPRange&>(&QCPAxis::setRange);
    connect(other, changed, &x, follow);
    connect(&x, changed, other, follow);
  }
  if (map != nullptr) addColorScale(*map, grid, row, 2 * column + 1, room.height());

  parts_.emplace_back(new Painted(this, "main", [=, this](QPainter& painter, const QRect&) {
    const Frame frame = frameOf(index);
    LayerPainter(painter, frame, look_).paint(figure_.panels[index].layers);
    painter.setFont(titleFont);
    painter.setPen(look_.ink());
    painter.drawText(frame.rect().translated(0, -titleHeight - look_.pixels(4)), Qt::TextDontClip,
                     title);
  }));
}

void FigurePlot::addColorScale(const HeatMap& map, QCPLayoutGrid& grid, int row, int column,
                               double height) {
  auto* scale = new QCPAxisRect(this, false);
  grid.addElement(row, column, scale);
  scale->setMinimumSize(look_.pixels(11), 1);
  scale->setMaximumSize(look_.pixels(11), QWIDGETSIZE_MAX);
  scale->setMinimumMargins({});
  scale->setMarginGroup(QCP::msTop | QCP::msBottom, rowMargins_[row]);
  QCPAxis& axis = *scale->addAxis(QCPAxis::atRight);
  styleAxis(axis, {.title = map.label}, look_, {height, 0});
  axis.grid()->setVisible(false);
  showRange(axis, colorRange(map));
  parts_.emplace_back(new Painted(this, "main", [=, this, &map](QPainter& painter, const QRect&) {
    constexpr int kSteps = 64;
    const QRectF bar = scale->rect();
    for (int step = 0; step < kSteps; ++step) {
      painter.fillRect(bar.adjusted(0, 0, 0, -bar.height() * step / kSteps),
                       look_.heat((step + 0.5) / kSteps, map.diverging));
    }
  }));
}

}  // namespace kinscope::ui
