#include "ui/data/layout_ruler.h"

#include <QHeaderView>
#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

// Each character is drawn in a box of its own, so any font lines up.
class LayoutRuler::Canvas : public QWidget {
 public:
  explicit Canvas(LayoutRuler& ruler) : ruler_(ruler) {
    setObjectName("ruler");
    setAccessibleName("Ruler");
    setFont(productFont(13));
    setMouseTracking(true);
    setCursor(Qt::SplitHCursor);
  }

  void setLines(const std::vector<std::string>& lines) {
    constexpr std::size_t kShown = 12;
    lines_.clear();
    length_ = 0;
    for (std::size_t i = 0; i < std::min(lines.size(), kShown); ++i) {
      lines_.push_back(qs(lines[i]));
      length_ = std::max<int>(length_, lines_.back().size());
    }
    setMinimumWidth(xAfter(length_) + kMargin);
    update();
  }

 protected:
  void paintEvent(QPaintEvent*) override {
    QPainter painter(this);
    painter.fillRect(rect(), theme().field);
    bool tinted = true;
    for (const FixedField& field : ruler_.fields_) {
      const QRect box(QPoint(xAfter(field.start - 1), 0), QPoint(xAfter(field.end), height()));
      if (std::exchange(tinted, !tinted)) painter.fillRect(box, theme().tint);
      painter.setPen(theme().accent);
      painter.drawLine(box.topLeft(), box.bottomLeft());
      painter.drawLine(box.topRight(), box.bottomRight());
      painter.drawText(QRect(box.x(), 0, box.width(), kLineHeight), Qt::AlignCenter,
                       fontMetrics().elidedText(qs(field.name), Qt::ElideRight, box.width()));
    }
    for (int position = 1; position <= length_; ++position) {
      const QRect box(xAfter(position - 1), kLineHeight, kLetterWidth, kLineHeight);
      const int flags = Qt::AlignCenter | Qt::TextDontClip;
      painter.setPen(theme().muted);
      painter.drawText(box, flags, position % 5 == 0 ? QString::number(position) : "·");
      painter.setPen(theme().text);
      for (int row = 0; row < lines_.size(); ++row) {
        painter.drawText(box.translated(0, (row + 1) * kLineHeight), flags,
                         lines_[row].mid(position - 1, 1));
      }
    }
    painter.setPen(QPen(theme().muted, 1, Qt::DashLine));
    if (pointed_ > 0) painter.drawLine(xAfter(pointed_), 0, xAfter(pointed_), height());
  }

  void mouseMoveEvent(QMouseEvent* event) override { point(breakAt(*event)); }
  void leaveEvent(QEvent*) override { point(0); }
  void mousePressEvent(QMouseEvent* event) override {
    if (event->button() == Qt::LeftButton && breakAt(*event) > 0)
      ruler_.toggleBreak(breakAt(*event));
  }

 private:
  static constexpr int kLetterWidth = 13, kLineHeight = 19, kMargin = 8;

  static int xAfter(std::size_t position) {
    return kMargin + kLetterWidth * static_cast<int>(std::min<std::size_t>(position, 100'000));
  }
  int breakAt(const QMouseEvent& event) const {
    return std::clamp(qRound((event.position().x() - kMargin) / kLetterWidth), 0, length_);
  }
  void point(int position) {
    if (std::exchange(pointed_, position) != position) update();
  }

  LayoutRuler& ruler_;
  QStringList lines_;
  int length_ = 0;
  int pointed_ = 0;
};

namespace {

std::string freeFieldName(const std::vector<FixedField>& fields) {
  for (std::size_t number = 1;; ++number) {
    std::string name = "v" + std::to_string(number);
    const auto same = [&](const FixedField& field) { return field.name == name; };
    if (std::none_of(fields.begin(), fields.end(), same)) return name;
  }
}

}  // namespace

LayoutRuler::LayoutRuler(std::vector<FixedField>& fields)
    : fields_(fields), canvas_(new Canvas(*this)) {
  auto* scroller = new QScrollArea;
  scroller->setWidget(canvas_);
  scroller->setWidgetResizable(true);
  scroller->setFocusPolicy(Qt::NoFocus);
  table_->setObjectName("fields");
  table_->setAccessibleName("The columns and their positions");
  table_->setHorizontalHeaderLabels({"Name", "Start", "End", "Decimals"});
  table_->horizontalHeaderItem(3)->setToolTip(
      "Implied decimals: with 2, the digits 1234 are 12.34");
  table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
  table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
  table_->verticalHeader()->hide();
  table_->verticalHeader()->setDefaultSectionSize(24);
  table_->setEditTriggers(QAbstractItemView::AllEditTriggers);
  table_->setFixedWidth(300);
  auto* row = makeRow(nullptr, 8);
  row->addWidget(scroller, 1);
  row->addWidget(table_);
  auto* column = makeColumn(this, 3);
  column->addLayout(row, 1);
  column->addWidget(
      makeLabel("Click between two characters to part or join columns. Type a name in "
                "the last row to add a column, or clear a name to drop it.",
                TextLook::Help));
  setFixedHeight(215);
  // Later, since the table is still closing its editor.
  connect(table_, &QTableWidget::cellChanged, this, [this](int line, int place) {
    const QString text = table_->item(line, place)->text().trimmed();
    QMetaObject::invokeMethod(
        this, [=, this] { takeCell(line, place, text); }, Qt::QueuedConnection);
  });
}

void LayoutRuler::display(const std::vector<std::string>& lines) {
  canvas_->setLines(lines);
  setVisible(!fields_.empty());
  showFields();
}

void LayoutRuler::showFields() {
  const QSignalBlocker quiet(table_);
  const auto put = [&](int row, const QStringList& cells) {
    for (int column = 0; column < cells.size(); ++column) {
      if (table_->item(row, column) == nullptr) table_->setItem(row, column, new QTableWidgetItem);
      table_->item(row, column)->setText(cells[column]);
    }
  };
  table_->setRowCount(static_cast<int>(fields_.size()) + 1);
  int row = 0;
  for (const FixedField& field : fields_) {
    put(row++, {qs(field.name), QString::number(field.start), QString::number(field.end),
                QString::number(field.decimals)});
  }
  put(row, {"", "", "", ""});
  canvas_->update();
}

// Joins the fields that meet there, parts the one that spans it, or fills the gap before it.
void LayoutRuler::toggleBreak(std::size_t after) {
  const auto where = [&](auto fits) { return std::find_if(fields_.begin(), fields_.end(), fits); };
  const auto left = where([&](const FixedField& field) { return field.end == after; });
  const auto right = where([&](const FixedField& field) { return field.start == after + 1; });
  const auto across =
      where([&](const FixedField& field) { return field.start <= after && after < field.end; });
  if (left != fields_.end() && right != fields_.end()) {
    left->end = right->end;
    fields_.erase(right);
  } else if (across != fields_.end()) {
    const FixedField rest{freeFieldName(fields_), after + 1, std::exchange(across->end, after)};
    fields_.insert(across + 1, rest);
  } else if (left == fields_.end()) {
    FixedField added{freeFieldName(fields_), 1, after};
    for (const FixedField& field : fields_) {
      if (field.end < after) added.start = std::max(added.start, field.end + 1);
    }
    fields_.insert(where([&](const FixedField& field) { return field.start > after; }), added);
  }
  showFields();
  emit edited();
}

void LayoutRuler::takeCell(int row, int column, const QString& text) {
  if (fields_.empty() || row > std::ssize(fields_)) return;
  if (row == std::ssize(fields_) && !text.isEmpty()) {
    const std::size_t next = fields_.back().end + 1;
    fields_.push_back({freeFieldName(fields_), next, next});
  }
  if (row < std::ssize(fields_)) {
    FixedField& field = fields_[row];
    bool whole = false;
    const std::size_t number = text.toUInt(&whole);
    if (column == 0 && !text.isEmpty()) field.name = text.toStdString();
    if (column == 1 && number > 0) field.end = std::max(field.end, field.start = number);
    if (column == 2 && number > 0) field.start = std::min(field.start, field.end = number);
    if (column == 3 && whole) field.decimals = number;
    if (column == 0 && text.isEmpty() && fields_.size() > 1) fields_.erase(fields_.begin() + row);
  }
  showFields();
  emit edited();
}

}  // namespace kinscope::ui
