#include "ui/common/flow_layout.h"

#include <QWidget>
#include <algorithm>

namespace kinscope::ui {

FlowLayout::FlowLayout(QWidget* parent, int across, int down)
    : QLayout(parent), across_(across), down_(down) {
  setContentsMargins(0, 0, 0, 0);
}

FlowLayout::~FlowLayout() { qDeleteAll(items_); }

void FlowLayout::insertWidget(int index, QWidget* widget) {
  addWidget(widget);
  items_.move(items_.size() - 1, index);
}

QLayoutItem* FlowLayout::takeAt(int index) {
  return index >= 0 && index < items_.size() ? items_.takeAt(index) : nullptr;
}

QSize FlowLayout::minimumSize() const {
  int height = 0;
  for (const QLayoutItem* item : items_) height = std::max(height, item->minimumSize().height());
  return QSize(0, height).grownBy(contentsMargins());
}

void FlowLayout::setGeometry(const QRect& rect) {
  QLayout::setGeometry(rect);
  arrange(rect, true);
}

int FlowLayout::arrange(const QRect& outer, bool move) const {
  const QRect area = outer.marginsRemoved(contentsMargins());
  int used = 0;
  int top = 0;
  int lineHeight = 0;
  for (QLayoutItem* item : items_) {
    if (item->isEmpty()) continue;
    const bool expands = item->expandingDirections().testFlag(Qt::Horizontal);
    QSize size = item->sizeHint();
    size.setWidth(std::min(expands ? item->minimumSize().width() : size.width(), area.width()));
    if (used > 0 && used + size.width() > area.width()) {
      top += lineHeight + down_;
      used = lineHeight = 0;
    }
    if (expands) size.setWidth(area.width() - used);
    if (move) item->setGeometry({area.topLeft() + QPoint(used, top), size});
    used += size.width() + across_;
    lineHeight = std::max(lineHeight, size.height());
  }
  return top + lineHeight + contentsMargins().top() + contentsMargins().bottom();
}

}  // namespace kinscope::ui
