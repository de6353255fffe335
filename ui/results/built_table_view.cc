#include "ui/results/built_table_view.h"

#include <QKeyEvent>
#include <QMenu>
#include <algorithm>
#include <cmath>
#include <utility>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

constexpr double kBuiltColumnGap = 16;
constexpr double kLinePadding = 3;

}  // namespace

BuiltTableView::BuiltTableView()
    : scroll_(new QScrollBar(Qt::Horizontal, this)), field_(new QLineEdit(this)) {
  setObjectName("builtTable");
  setMouseTracking(true);
  setAccessibleDescription(
      "Arrow keys choose a label. F2 renames it, and the menu key offers more.");
  setFocusPolicy(Qt::StrongFocus);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  connect(scroll_, &QScrollBar::valueChanged, this, &BuiltTableView::arrange, Qt::QueuedConnection);
  field_->hide();
  field_->installEventFilter(this);
}

void BuiltTableView::display(const ReportTable& table) {
  finishTyping(false);
  setAccessibleName(qs(table.title));
  grid_ = tableGrid(table);
  arrange();
  hovered_.reset();
  if (current_ && (*current_ >= placed_.size() || !placed_[*current_].cell->actions))
    current_.reset();
}

QRect BuiltTableView::placeOf(const QString& text) const {
  const auto found =
      std::ranges::find_if(placed_, [&](const Placed& one) { return qs(one.cell->text) == text; });
  return found == placed_.end() ? QRect() : found->box.toRect();
}

void BuiltTableView::arrange() {
  if (grid_.lines.empty()) return;
  constexpr double kSmallestScale = 0.77;
  cells_ = {grid_, productFont(13), kBuiltColumnGap};
  if (const double scale = fitColumns(cells_.columns(), width()).scale; scale < 1) {
    const double kept = std::max(scale, kSmallestScale);
    cells_ = {grid_, productFont(std::floor(13 * kept)), kBuiltColumnGap * kept};
  }
  const TableGrid& grid = cells_.grid();
  const double room = width() / fitColumns(cells_.columns(), width()).scale;
  const FittedColumns fit = fitColumns(cells_.columns(), room);
  scroll_->setRange(0, static_cast<int>(room) - width());
  scroll_->setPageStep(width());
  scroll_->setVisible(scroll_->maximum() > 0);
  const double left = -scroll_->value();
  placed_.clear();
  rules_.clear();
  lightRules_.clear();
  double y = 0;
  const auto addRule = [&](std::vector<QRectF>& rules, std::size_t first) {
    rules.emplace_back(left + fit.widthOf(0, first), y + 1,
                       fit.widthOf(first, grid.columns() - first), 1);
    y += 3;
  };
  for (std::size_t i = 0; i < grid.lines.size(); ++i) {
    const GridLine& line = grid.lines[i];
    if (i == 0 || i == grid.headLines || line.above == GridLine::Rule::Full) addRule(rules_, 0);
    if (line.above == GridLine::Rule::OverNumbers) addRule(lightRules_, 1);
    y += line.continues                       ? -kLinePadding
         : line.kind == GridLine::Kind::Panel ? 2 * kLinePadding
                                              : kLinePadding;
    const double height = std::ceil(cells_.heightOf(i, fit));
    forEachCell(line, [&](const GridCell& cell, std::size_t j) {
      const QRectF box(left + fit.widthOf(0, j), y, fit.widthOf(j, cell.span), height);
      placed_.push_back({&line, &cell, j, box});
      if (!cell.underlined) return;
      rules_.emplace_back(box.left() + kBuiltColumnGap / 2, box.bottom() + 2,
                          box.width() - kBuiltColumnGap, 1);
    });
    y += height + kLinePadding;
  }
  addRule(rules_, 0);
  scroll_->setGeometry(0, static_cast<int>(y), width(), scroll_->sizeHint().height());
  setFixedHeight(static_cast<int>(y) + (scroll_->maximum() > 0 ? scroll_->height() : 0));
  update();
}

std::optional<std::size_t> BuiltTableView::editableAt(QPoint point) const {
  const auto found = std::ranges::find_if(placed_, [&](const Placed& one) {
    return one.cell->actions && one.box.adjusted(0, -kLinePadding, 0, kLinePadding).contains(point);
  });
  if (found == placed_.end()) return std::nullopt;
  return found - placed_.begin();
}

// To the next or the last cell that can be changed, or the nearest in another line.
void BuiltTableView::moveCurrent(int key) {
  const bool forward = key == Qt::Key_Right || key == Qt::Key_Down;
  const bool vertical = key == Qt::Key_Up || key == Qt::Key_Down;
  std::optional<std::size_t> best;
  const auto offset = [&](std::size_t i) {
    return std::abs(placed_[i].box.left() - placed_[*current_].box.left());
  };
  for (std::size_t i = !current_ ? 0 : *current_ + (forward ? 1 : -1); i < placed_.size();
       i += forward || !current_ ? 1 : -1) {
    if (!placed_[i].cell->actions) continue;
    if (!current_ || !vertical) {
      best = i;
      break;
    }
    if (placed_[i].line == placed_[*current_].line) continue;
    if (best && placed_[i].line != placed_[*best].line) break;
    if (!best || offset(i) < offset(*best)) best = i;
  }
  if (best) current_ = best;
  update();
}

void BuiltTableView::perform(const TableAction& action) {
  if (!action.text) return emit edited(action.label, action.options({}));
  if (!current_) return;
  typing_ = action;
  const QRect box = placed_[*current_].box.toRect();
  const int wide = std::min(std::max(box.width(), 200), width()),
            tall = field_->sizeHint().height();
  field_->setGeometry(std::min(box.left(), width() - wide),
                      std::clamp(box.center().y() - tall / 2, 0, std::max(0, height() - tall)),
                      wide, tall);
  field_->setPlaceholderText(qs(action.label));
  field_->setAccessibleName(qs(action.label));
  field_->setText(qs(*action.text));
  field_->selectAll();
  field_->show();
  field_->setFocus();
}

void BuiltTableView::finishTyping(bool keep) {
  const std::optional<TableAction> action = std::exchange(typing_, std::nullopt);
  if (!action) return;
  if (field_->hasFocus()) setFocus();
  field_->hide();
  const std::string text = field_->text().trimmed().toStdString();
  if (keep && text != action->text) emit edited(action->label, action->options(text));
}

bool BuiltTableView::event(QEvent* event) {
  if (event->type() == QEvent::Leave) {
    hovered_.reset();
    update();
  }
  if (event->type() == QEvent::FocusIn && !current_) moveCurrent(Qt::Key_Right);
  // F2 would otherwise rename the analysis.
  if (event->type() == QEvent::ShortcutOverride &&
      static_cast<QKeyEvent*>(event)->key() == Qt::Key_F2) {
    event->accept();
    return true;
  }
  return QWidget::event(event);
}

bool BuiltTableView::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() == QEvent::FocusOut &&
      static_cast<QFocusEvent*>(event)->reason() != Qt::PopupFocusReason) {
    finishTyping(true);
  }
  const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
  if (key != Qt::Key_Return && key != Qt::Key_Enter && key != Qt::Key_Escape) {
    return QWidget::eventFilter(watched, event);
  }
  finishTyping(key != Qt::Key_Escape);
  return true;
}

void BuiltTableView::paintEvent(QPaintEvent* event) {
  QPainter painter(this);
  const auto marked = [&](std::size_t i) { return placed_[i].box.adjusted(1, -2, -2, 1); };
  if (hovered_) painter.fillRect(marked(*hovered_), theme().tint);
  for (const QRectF& rule : rules_) painter.fillRect(rule, theme().text);
  for (const QRectF& rule : lightRules_) painter.fillRect(rule, theme().border);
  painter.setPen(theme().text);
  for (const Placed& one : placed_) {
    if (one.box.intersects(event->rect()))
      cells_.drawText(painter, *one.line, *one.cell, one.column, one.box);
  }
  painter.setPen(theme().accent);
  if (current_ && hasFocus()) painter.drawRect(marked(*current_));
}

void BuiltTableView::resizeEvent(QResizeEvent* event) {
  if (event->size().width() != event->oldSize().width()) arrange();
}

void BuiltTableView::mouseMoveEvent(QMouseEvent* event) {
  const std::optional<std::size_t> now = editableAt(event->pos());
  if (std::exchange(hovered_, now) != now) update();
}

void BuiltTableView::mousePressEvent(QMouseEvent* event) {
  current_ = editableAt(event->pos());
  update();
}

void BuiltTableView::mouseDoubleClickEvent(QMouseEvent* event) {
  current_ = editableAt(event->pos());
  if (current_) perform(placed_[*current_].cell->actions().front());
}

void BuiltTableView::contextMenuEvent(QContextMenuEvent* event) {
  const bool byMouse = event->reason() == QContextMenuEvent::Mouse;
  if (byMouse) current_ = editableAt(event->pos());
  if (!current_) return;
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  for (const TableAction& action : placed_[*current_].cell->actions()) {
    menu->addAction(qs(action.label + (action.text ? "…" : "")), this,
                    [this, action] { perform(action); });
  }
  menu->popup(byMouse ? event->globalPos()
                      : mapToGlobal(placed_[*current_].box.bottomLeft().toPoint()));
}

void BuiltTableView::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  if (event->matches(QKeySequence::Copy)) return emit copyRequested();
  if (key >= Qt::Key_Left && key <= Qt::Key_Down) return moveCurrent(key);
  if (current_ && (key == Qt::Key_F2 || key == Qt::Key_Return || key == Qt::Key_Enter)) {
    return perform(placed_[*current_].cell->actions().front());
  }
  QWidget::keyPressEvent(event);
}

}  // namespace kinscope::ui
