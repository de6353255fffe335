#include <QApplication>
#include <algorithm>
#include <cmath>

#include "core/report/figure_layers.h"
#include "ui/figures/figure_plot.h"
#include "ui/figures/figure_view.h"

// What the pointer does over a figure: it reads, picks and drags.
namespace kinscope::ui {

std::optional<std::size_t> FigureView::panelAt(const QPointF& pointer) const {
  for (std::size_t i = 0; i < plot_->panels().size(); ++i) {
    if (plot_->frameOf(i).shows(pointer)) return i;
  }
  return std::nullopt;
}

std::optional<FigureView::Grip> FigureView::gripAt(const QPointF& pointer) const {
  constexpr double kReach = 9;
  std::optional<Grip> grip;
  for (std::size_t i = 0; i < plot_->panels().size(); ++i) {
    const Frame frame = plot_->frameOf(i);
    if (!(frame.rect() + QMarginsF(kReach, 0, kReach, 0)).contains(pointer)) continue;
    forEachLayer(plot_->figure().panels[i], [&](const Rule& rule) {
      const bool upright = rule.direction == Direction::Vertical;
      const AxisScale& scale = upright ? frame.x : frame.y;
      const double distance =
          std::abs(scale.pixel(rule.value) - (upright ? pointer.x() : pointer.y()));
      if (rule.drag && distance <= kReach) grip = Grip{*rule.drag, upright, scale, rule.value};
    });
  }
  return grip;
}

ReadOut FigureView::readOutUnder(const QPointF& pointer) const {
  const std::optional<std::size_t> index = panelAt(pointer);
  if (!index) return {};
  const Panel& panel = plot_->figure().panels[*index];
  const Frame frame = plot_->frameOf(*index);
  ReadOut found = readOutAt(panel, frame, pointer);
  found.marks.removeIf([&](const QPointF& mark) { return !frame.shows(mark); });
  return found;
}

bool FigureView::press(const QMouseEvent& event) {
  pressedAt_ = event.position();
  if (event.button() == Qt::LeftButton) grip_ = gripAt(pressedAt_);
  return grip_.has_value();
}

bool FigureView::follow(const QMouseEvent& event) {
  const QPointF pointer = event.position();
  hideReadOut();
  if (grip_) {
    const Drag drag = grip_->drag;
    // Dividing gives 0.07, where multiplying by the step would give 0.07000000000000001.
    const double steps =
        std::round(grip_->scale.value(grip_->upright ? pointer.x() : pointer.y()) / drag.step);
    const double value = std::clamp(steps / (1 / drag.step) + 0.0, drag.min, drag.max);
    if (std::exchange(grip_->value, value) != value) {
      rebuild();
      emit optionChosen(drag.option, value);
    }
    return true;
  }
  if (event.buttons() != Qt::NoButton) return false;
  const ReadOut found = readOutUnder(pointer);
  showReadOut(found, pointer);
  if (const std::optional<Grip> grip = gripAt(pointer)) {
    plot_->setCursor(grip->upright ? Qt::SizeHorCursor : Qt::SizeVerCursor);
  } else {
    plot_->setCursor(found.option.empty() ? Qt::ArrowCursor : Qt::PointingHandCursor);
  }
  return false;
}

bool FigureView::release(const QMouseEvent& event) {
  if (event.button() != Qt::LeftButton) return grip_.has_value();
  if (std::exchange(grip_, std::nullopt)) {
    emit settled();
    return true;
  }
  if ((event.position() - pressedAt_).manhattanLength() >= QApplication::startDragDistance())
    return false;
  const ReadOut found = readOutUnder(pressedAt_);
  if (found.option.empty()) return false;
  emit optionChosen(found.option, found.key);
  emit settled();
  return false;
}

void FigureView::showReadOut(const ReadOut& found, const QPointF& pointer) {
  if (found.lines.isEmpty()) return;
  for (qsizetype m = 0; m < found.marks.size(); ++m) {
    if (m == std::ssize(marks_)) {
      marks_.push_back(new QFrame(this));
      marks_[m]->setObjectName("readOutMark");
      marks_[m]->setAttribute(Qt::WA_TransparentForMouseEvents);
    }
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

void FigureView::hideReadOut() {
  readOut_->hide();
  for (QWidget* mark : marks_) mark->hide();
}

}  // namespace kinscope::ui
