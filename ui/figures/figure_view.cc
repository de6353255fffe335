#include "ui/figures/figure_view.h"

#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/figures/figure_plot.h"
#include "ui/figures/read_out.h"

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
  if (isZoomed() && (!sameAxes(figure, figure_) || style != style_)) resetZoom();
  figure_ = figure;
  style_ = style;
  setAccessibleName(qs(figure.title));
  rebuild();
}

void FigureView::setFontPixels(double pixels) {
  if (std::exchange(fontPixels_, pixels) != pixels) rebuild();
}

int FigureView::heightAt(int width) const {
  std::size_t lines = 0;
  for (const Panel& panel : figure_.panels) lines = std::max(lines, panel.y.categories.size());
  const double forLabels = std::min(static_cast<double>(lines), 200.0) * 1.3 * fontPixels_ + 110;
  return qRound(std::max({width * figure_.aspect, forLabels, 170.0}));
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
        const auto scheme = theme().dark ? FigureLook::Scheme::Dark : FigureLook::Scheme::Light;
        plot_->setBufferDevicePixelRatio(devicePixelRatioF());
        plot_->build(styled(figure_, style_),
                     {scheme, fontPixels_, qs(style_.title), style_.legend}, plot_->size());
        plot_->selectionRect()->setPen(QPen(theme().accent, 1, Qt::DashLine));
        const std::vector<QCPAxis*> axes = axesOf(*plot_);
        for (std::size_t i = 0; i < zoom_.size(); ++i)
          axes[i]->setRange(zoom_[i].low, zoom_[i].high);
        plot_->replot(QCustomPlot::rpQueuedRefresh);
      }
      break;
    case QEvent::Wheel:
      if (static_cast<QWheelEvent*>(event)->modifiers() != Qt::ControlModifier) {
        event->ignore();  // the page scrolls
        return true;
      }
      QMetaObject::invokeMethod(this, &FigureView::rememberZoom, Qt::QueuedConnection);
      break;
    case QEvent::MouseMove:
      hideReadOut();
      if (static_cast<QMouseEvent*>(event)->buttons() == Qt::NoButton) {
        showReadOut(static_cast<QMouseEvent*>(event)->position());
      }
      break;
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

void FigureView::showReadOut(const QPointF& pointer) {
  const Figure& shown = plot_->figure();
  for (std::size_t i = 0; i < plot_->panels().size(); ++i) {
    const Frame frame = plot_->frameOf(i);
    if (!frame.shows(pointer)) continue;
    const Panel& panel = shown.panels[i];
    const ReadOut found =
        readOutAt(panel, shown.columns == 1 ? shown.panels.back().x : panel.x, frame, pointer);
    if (found.lines.isEmpty()) return;
    for (qsizetype m = 0; m < found.marks.size(); ++m) {
      if (m == std::ssize(marks_)) {
        marks_.push_back(new QFrame(this));
        marks_[m]->setObjectName("readOutMark");
        marks_[m]->setAttribute(Qt::WA_TransparentForMouseEvents);
      }
      if (!frame.shows(found.marks[m])) continue;
      marks_[m]->setGeometry(
          QRect(plot_->pos() + found.marks[m].toPoint() - QPoint(5, 5), QSize(10, 10)));
      marks_[m]->show();
    }
    readOut_->setText(found.lines.join('\n'));
    readOut_->adjustSize();
    const int right = qRound(pointer.x()) + 16;
    const int left = right + readOut_->width() > width() ? right - 32 - readOut_->width() : right;
    readOut_->move(std::max(left, 0),
                   std::min(qRound(pointer.y()) + 14, height() - readOut_->height()));
    readOut_->raise();
    readOut_->show();
  }
}

void FigureView::hideReadOut() {
  readOut_->hide();
  for (QWidget* mark : marks_) mark->hide();
}

}  // namespace kinscope::ui
