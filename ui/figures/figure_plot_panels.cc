#include <algorithm>
#include <numeric>

#include "ui/common/qt_text.h"
#include "ui/figures/axis_style.h"
#include "ui/figures/figure_plot.h"
#include "ui/figures/layer_painter.h"
#include "ui/figures/painted.h"

// The panels of one figure, and their colour bars.
namespace kinscope::ui {
namespace {

// Once it knows its size, it widens the range of the axis that has room to spare.
class EqualScalesRect : public QCPAxisRect {
 public:
  using QCPAxisRect::QCPAxisRect;

  void update(UpdatePhase phase) override {
    QCPAxisRect::update(phase);
    if (phase != upLayout || width() < 1 || height() < 1) return;
    QCPAxis &x = *axis(QCPAxis::atBottom), &y = *axis(QCPAxis::atLeft);
    const double perPixel = std::max(x.range().size() / width(), y.range().size() / height());
    x.setRange(x.range().center(), perPixel * width(), Qt::AlignCenter);
    y.setRange(y.range().center(), perPixel * height(), Qt::AlignCenter);
  }
};

// Its panels are equally wide, however long their labels are. Every second column is for colour
// bars, and has no width without one.
class PanelGrid : public QCPLayoutGrid {
 public:
  void updateLayout() override {
    QVector<int> least, heights;
    getMinimumRowColSizes(&least, &heights);
    const int panels = (columnCount() + 1) / 2;
    const double spare = rect().width() - std::accumulate(least.begin(), least.end(), 0);
    for (int column = 0; column < columnCount(); ++column) {
      setColumnStretchFactor(
          column, column % 2 == 0 ? least[column] + std::max(spare / panels, 1.0) : 1e-6);
    }
    QCPLayoutGrid::updateLayout();
  }
};

// What the panel to the left says already is not repeated, unless a colour bar stands between.
bool repeatsYAxis(const PanelGroup& group, std::size_t index) {
  if (index % group.part.columns == 0) return false;
  if (sharedColorScale(group.panels.subspan(index - 1, 1)) && !sharedColorScale(group.panels))
    return false;
  const Axis &own = group.panels[index].y, &left = group.panels[index - 1].y;
  return own.title == left.title && own.categories == left.categories;
}

// About what the y axes of a row take from each of its panels.
double meanLabelWidth(const PanelGroup& group, std::size_t index, const FigureLook& look,
                      double most) {
  const std::size_t columns = group.part.columns, first = index - index % columns;
  const std::size_t end = std::min(first + columns, group.panels.size());
  const QFontMetricsF metrics(look.font());
  double sum = 0;
  for (std::size_t i = first; i < end; ++i) {
    const Axis& y = group.panels[i].y;
    double width = look.pixels(y.categories.empty() && !y.hidden ? 60 : 20);
    const std::size_t labels = repeatsYAxis(group, i) ? 0 : y.categories.size();
    for (std::size_t k = 0; k < labels; ++k) {
      const double label = std::min(metrics.horizontalAdvance(qs(y.categories[k])), most);
      width = std::max(width, label + look.pixels(y.title.empty() ? 24 : 46));
    }
    sum += width;
  }
  return sum / static_cast<double>(end - first);
}

void showRange(QCPAxis& axis, const Interval& range) { axis.setRange(range.low, range.high); }

void linkRanges(QCPAxis* one, QCPAxis* other) {
  const auto changed = qOverload<const QCPRange&>(&QCPAxis::rangeChanged);
  const auto follow = qOverload<const QCPRange&>(&QCPAxis::setRange);
  QObject::connect(one, changed, other, follow);
  QObject::connect(other, changed, one, follow);
}

}  // namespace

void FigurePlot::buildPanels(const PanelGroup& group, QCPLayoutGrid& outer, QSizeF room) {
  const int columns = group.part.columns, rows = group.rows();
  const auto newMargins = [this](int count) {
    std::vector<QCPMarginGroup*> margins(count);
    for (QCPMarginGroup*& one : margins) parts_.emplace_back(one = new QCPMarginGroup(this));
    return margins;
  };
  const std::vector<QCPMarginGroup*> columnMargins = newMargins(columns),
                                     rowMargins = newMargins(rows);
  auto* owned = new PanelGrid;
  outer.addElement(0, 0, owned);
  QCPLayoutGrid& grid = *owned;
  grid.setColumnSpacing(0);
  grid.setRowSpacing(look_.pixels(group.stacked() ? 0 : 6));

  std::vector<double> heights(rows);
  for (int row = 0; row < rows; ++row) heights[row] = group.panels[row * columns].weight;
  // Stacked panels share one axis, whose labels come on top of the last panel's share.
  const double axisHeight = group.stacked() && !group.xAxis(0).hidden ? look_.pixels(40) : 0;
  const double perWeight = std::max(room.height() - axisHeight, 1.0) /
                           std::accumulate(heights.begin(), heights.end(), 0.0);
  for (double& height : heights) height *= perWeight;
  const auto innerHeight = [&](int row) {
    return std::max(heights[row] - look_.pixels(group.stacked() ? 8 : 48), 1.0);
  };

  const std::optional<ColorScale> shared = sharedColorScale(group.panels);
  const double barWidth = look_.pixels(64);
  for (int i = 0; i < std::ssize(group.panels); ++i) {
    const int row = i / columns, column = i % columns;
    const auto own = shared ? std::nullopt : sharedColorScale(group.panels.subspan(i, 1));
    const double width = (room.width() - (shared ? barWidth : 0)) / columns - (own ? barWidth : 0);
    QCPAxisRect* rect = buildPanel(group, i, {width, innerHeight(row)});
    grid.addElement(row, 2 * column, rect);
    rect->setMarginGroup(QCP::msLeft | QCP::msRight, columnMargins[column]);
    rect->setMarginGroup(QCP::msTop | QCP::msBottom, rowMargins[row]);
    if (!own) continue;
    QCPAxisRect* bar = buildColorBar(*own, innerHeight(row));
    grid.addElement(row, 2 * column + 1, bar);
    bar->setMarginGroup(QCP::msTop | QCP::msBottom, rowMargins[row]);
  }
  if (shared) {
    // It matches a single row of framed panels, and otherwise stands in the middle.
    const bool aligned = rows == 1 && !group.panels.front().equalScales;
    const double height =
        aligned ? innerHeight(0) : std::min(0.8 * room.height(), 240 * look_.unit());
    QCPAxisRect* bar = buildColorBar(*shared, height);
    outer.addElement(0, 1, bar);
    outer.setColumnStretchFactor(1, 1e-6);
    const int spare = qRound((room.height() - height) / 2);
    aligned ? bar->setMarginGroup(QCP::msTop | QCP::msBottom, rowMargins[0])
            : bar->setMinimumMargins({0, spare, 0, spare});
  }
  heights.back() += axisHeight;
  for (int row = 0; row < rows; ++row) grid.setRowStretchFactor(row, heights[row]);
}

QCPAxisRect* FigurePlot::buildPanel(const PanelGroup& group, std::size_t index, QSizeF room) {
  const Panel& panel = group.panels[index];
  QCPAxisRect* rect =
      panels_.emplace_back(panel.equalScales ? new EqualScalesRect(this) : new QCPAxisRect(this));
  const QFont titleFont = look_.font(1, figure_.parts.empty());
  const QString title = wrappedTo(qs(panel.title), titleFont, room.width() - look_.pixels(60));
  const int titleHeight = title.isEmpty() ? 0 : QFontMetrics(titleFont).size(0, title).height();
  rect->setMinimumSize(1, 1);
  rect->setMinimumMargins(
      {look_.pixels(4), look_.pixels(7) + titleHeight, look_.pixels(14), look_.pixels(5)});

  QCPAxis& x = *rect->axis(QCPAxis::atBottom);
  QCPAxis& y = *rect->axis(QCPAxis::atLeft);
  const bool repeats = repeatsYAxis(group, index);
  const double mostForLabels = 0.45 * room.width();
  const double labelWidth = meanLabelWidth(group, index, look_, mostForLabels);
  styleAxis(x, group.xAxis(index), look_, {room.width() - labelWidth, 0.35 * room.height()});
  styleAxis(y, panel.y, look_, {room.height() - titleHeight, mostForLabels});
  if (repeats) y.setLabel({});
  y.setTickLabels(!repeats || panel.y.categories.empty());
  const std::span own(&panel, 1);
  showRange(x, axisRange(group.stacked() ? group.panels : own, Direction::Horizontal));
  showRange(y, axisRange(own, Direction::Vertical));
  const bool gridded = !sharedColorScale(own);
  x.grid()->setVisible(gridded && !panel.y.categories.empty());
  y.grid()->setVisible(gridded && panel.y.categories.empty());
  if (group.stacked() && index + 1 < group.panels.size()) {
    x.setTickLabels(false);
    x.setLabel({});
  }
  for (std::size_t above = 0; group.stacked() && !panel.equalScales && above < index; ++above) {
    linkRanges(panels_[group.first + above]->axis(QCPAxis::atBottom), &x);
  }

  const auto paint = [=, this, position = group.first + index](QPainter& painter, const QRect&) {
    const Frame frame = frameOf(position);
    LayerPainter(painter, frame, look_).paint(figure_.panels[position].layers);
    painter.setFont(titleFont);
    painter.setPen(look_.ink());
    painter.drawText(frame.rect().translated(0, -titleHeight - look_.pixels(4)), Qt::TextDontClip,
                     title);
  };
  parts_.emplace_back(new Painted(this, "main", paint));
  return rect;
}

QCPAxisRect* FigurePlot::buildColorBar(const ColorScale& scale, double height) {
  auto* rect = new QCPAxisRect(this, false);
  rect->setMinimumSize(look_.pixels(11), 1);
  rect->setMaximumSize(look_.pixels(11), QWIDGETSIZE_MAX);
  rect->setMinimumMargins({});
  QCPAxis& axis = *rect->addAxis(QCPAxis::atRight);
  styleAxis(axis, {.title = scale.label}, look_, {height, 0});
  axis.grid()->setVisible(false);
  axis.setRange(scale.range.low, scale.range.high);
  parts_.emplace_back(new Painted(this, "main", [=, this](QPainter& painter, const QRect&) {
    constexpr int kSteps = 64;
    const QRectF bar = rect->rect();
    const auto color = [&](double share) { return look_.heat(share, scale.hue, scale.diverging); };
    for (int step = 0; step < kSteps; ++step) {
      painter.fillRect(bar.adjusted(0, 0, 0, -bar.height() * step / kSteps),
                       color((step + 0.5) / kSteps));
    }
    // A pointed end stands for values beyond it.
    const double size = bar.width() / 1.1, x = bar.center().x();
    if (scale.above)
      LayerPainter::paintArrowhead(painter, {x, bar.top() - size}, {0, -1}, size, color(1));
    if (scale.below)
      LayerPainter::paintArrowhead(painter, {x, bar.bottom() + size}, {0, 1}, size, color(0));
  }));
  return rect;
}

}  // namespace kinscope::ui
