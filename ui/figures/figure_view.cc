#include "ui/figures/figure_view.h"

#include <algorithm>

#include "core/report/figure_layers.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/figures/figure_plot.h"

namespace kinscope::ui {
namespace {

std::vector<QCPAxis*> axesOf(const FigurePlot& plot) {
  std::vector<QCPAxis*> axes;
  for (const QCPAxisRect* panel : plot.panels()) {
    axes.insert(axes.end(), {panel->axis(QCPAxis::atBottom), panel->axis(QCPAxis::atLeft)});
  }
  return axes;
}

bool sameAxes(const Figure& a, const Figure& b) {
  return a.name == b.name && std::equal(a.panels.begin(), a.panels.end(), b.panels.begin(),
                                        b.panels.end(), [](const Panel& p, const Panel& q) {
                                          return p.x.title == q.x.title && p.y.title == q.y.title;
                                        });
}

}  // namespace

FigureView::FigureView(QWidget* parent)
    : QWidget(parent), plot_(new FigurePlot(this)), readOut_(makeLabel({})) {
  setFocusPolicy(Qt::TabFocus);
  plot_->setFocusPolicy(Qt::NoFocus);
  plot_->setAttribute(Qt::WA_NoMousePropagation, false);  // so that the wheel scrolls the page
  plot_->setInteractions(QCP::iRangeZoom);
  plot_->setSelectionRectMode(QCP::srmCustom);
  plot_->installEventFilter(this);
  connect(plot_->selectionRect(), &QCPSelectionRect::accepted, this, &FigureView::zoomTo);
  readOut_->setParent(this);
  readOut_->setObjectName("readOut");
  readOut_->setWordWrap(false);
  readOut_->setAttribute(Qt::WA_TransparentForMouseEvents);
  readOut_->hide();
}

void FigureView::display(const Figure& figure, const FigureStyle& style) {
  FigureStyle onScreen = style;
  onScreen.greyscale = false;
  Figure next = styled(figure, onScreen);
  if (isZoomed() && (!sameAxes(next, figure_) || style != style_)) resetZoom();
  figure_ = std::move(next);
  style_ = style;
  setAccessibleName(qs(figure.title));
  rebuild();
}

void FigureView::setFontPixels(double pixels) {
  if (std::exchange(fontPixels_, pixels) != pixels) rebuild();
}

int FigureView::heightAt(int width) const {
  std::size_t lines = 0;
  for (const Panel& panel : figure_.panels) {
    // The cells of a large heat map need not all be named.
    const bool cells = std::ranges::any_of(
        panel.layers, [](const Layer& layer) { return std::holds_alternative<HeatMap>(layer); });
    lines = std::max(lines, std::min<std::size_t>(panel.y.categories.size(), cells ? 40 : 200));
  }
  const double forLabels = static_cast<double>(lines) * 1.3 * fontPixels_ + 110;
  return qRound(std::max({width * figure_.aspect, forLabels, 170.0}));
}

QPointF FigureView::placeOf(std::size_t panel, double x, double y) const {
  return plot_->pos() + plot_->frameOf(panel).point(x, y);
}

void FigureView::resetZoom() {
  zoom_.clear();
  rebuild();
  emit zoomChanged(false);
}

// The plot is built when it is next painted, so a figure that is scrolled out of view costs
// nothing.
void FigureView::rebuild() {
  outdated_ = true;
  hideReadOut();
  plot_->update();
}

void FigureView::buildPlot() {
  const auto scheme = theme().dark ? FigureLook::Scheme::Dark : FigureLook::Scheme::Light;
  FigureLook look = FigureLook::of(style_, scheme, fontPixels_);
  look.interactive = true;
  Figure figure = figure_;
  // A rule that is held follows the pointer, however far the results lag behind.
  forEachLayer(figure, [this](Rule& rule) {
    if (grip_ && rule.drag && rule.drag->option == grip_->drag.option) rule.value = grip_->value;
  });
  plot_->setBufferDevicePixelRatio(devicePixelRatioF());
  plot_->build(std::move(figure), std::move(look), plot_->size());
  plot_->selectionRect()->setPen(QPen(theme().accent, 1, Qt::DashLine));
  const std::vector<QCPAxis*> axes = axesOf(*plot_);
  for (std::size_t i = 0; i < zoom_.size(); ++i) axes[i]->setRange(zoom_[i].low, zoom_[i].high);
  plot_->replot(QCustomPlot::rpQueuedRefresh);
}

// A drag along one axis leaves the other as it is.
void FigureView::zoomTo(const QRect& box) {
  constexpr int kLeastPixels = 12;
  const QCPAxisRect* panel = plot_->axisRectAt(box.topLeft());
  const bool wide = std::abs(box.width()) >= kLeastPixels;
  const bool tall = std::abs(box.height()) >= kLeastPixels;
  if (panel == nullptr || !(wide || tall)) return;
  for (const auto& [side, zooms] : {std::pair(QCPAxis::atBottom, wide), {QCPAxis::atLeft, tall}}) {
    if (!zooms || panel->axisCount(side) == 0) continue;
    panel->axis(side)->setRange(plot_->selectionRect()->range(panel->axis(side)));
  }
  rememberZoom();
}

void FigureView::rememberZoom() {
  zoom_.clear();
  for (const QCPAxis* axis : axesOf(*plot_))
    zoom_.push_back({axis->range().lower, axis->range().upper});
  plot_->replot();
  emit zoomChanged(true);
}

bool FigureView::event(QEvent* event) {
  const QEvent::Type type = event->type();
  if (type == QEvent::Resize) plot_->setGeometry(rect().adjusted(1, 1, -1, -1));
  if (type == QEvent::Resize || type == QEvent::StyleChange) rebuild();
  if (type == QEvent::Paint && hasFocus()) QPainter(this).fillRect(rect(), theme().accent);
  return QWidget::event(event);
}

bool FigureView::eventFilter(QObject* watched, QEvent* event) {
  switch (event->type()) {
    case QEvent::Paint:
      if (std::exchange(outdated_, false) ||
          plot_->bufferDevicePixelRatio() != devicePixelRatioF()) {
        buildPlot();
      }
      break;
    case QEvent::Wheel:
      if (static_cast<QWheelEvent*>(event)->modifiers() != Qt::ControlModifier) {
        event->ignore();  // the page scrolls
        return true;
      }
      QMetaObject::invokeMethod(this, &FigureView::rememberZoom, Qt::QueuedConnection);
      break;
    case QEvent::MouseButtonPress:
      return press(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseMove:
      return follow(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseButtonRelease:
      return release(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseButtonDblClick:
      resetZoom();
      return true;
    case QEvent::Leave:
      hideReadOut();
      break;
    default:
      break;
  }
  return QWidget::eventFilter(watched, event);
}

void FigureView::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  if (key == Qt::Key_0) return resetZoom();
  const bool zooms = key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus;
  const bool pans = isZoomed() && key >= Qt::Key_Left && key <= Qt::Key_Down;
  if (plot_->panels().empty() || !(zooms || pans)) return QWidget::keyPressEvent(event);
  const std::vector<QCPAxis*> axes = axesOf(*plot_);
  if (zooms) {
    for (QCPAxis* axis : {axes[0], axes[1]}) axis->scaleRange(key == Qt::Key_Minus ? 1.25 : 0.8);
  } else {
    QCPAxis* axis = axes[key == Qt::Key_Left || key == Qt::Key_Right ? 0 : 1];
    const double shift = key == Qt::Key_Left || key == Qt::Key_Up ? -40 : 40;
    const auto moved = [&](double end) {
      return axis->pixelToCoord(axis->coordToPixel(end) + shift);
    };
    axis->setRange(moved(axis->range().lower), moved(axis->range().upper));
  }
  rememberZoom();
}

}  // namespace kinscope::ui
