#include "ui/forms/variable_list.h"

#include <QKeyEvent>
#include <QMimeData>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/forms/chip_field.h"

namespace kinscope::ui {

// Short names stand in several columns.
class VariableList::Names : public QListWidget {
 public:
  Names() {
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setUniformItemSizes(true);
    setIconSize({14, 14});
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setItemDelegate(new CellDelegate(this));
  }

  // Call it when the items have changed.
  void measure() {
    constexpr int kIconRoom = 28;
    std::vector<int> widths;
    for (int row = 0; row < count(); row += 1 + count() / 200) {
      widths.push_back(fontMetrics().horizontalAdvance(item(row)->text()) + kIconRoom);
    }
    widest_ = widths.empty() ? 1 : std::ranges::max(widths);
    arrange();
  }
  int wholeHeight() const {
    return (count() + columns() - 1) / columns() * gridSize().height() + 2 * frameWidth();
  }

 protected:
  void resizeEvent(QResizeEvent* event) override {
    QListWidget::resizeEvent(event);
    arrange();
  }
  QStringList mimeTypes() const override { return {kNamesMimeType}; }
  QMimeData* mimeData(const QList<QListWidgetItem*>& items) const override {
    QStringList names;
    for (const QListWidgetItem* item : items) names << item->data(Qt::UserRole).toString();
    auto* data = new QMimeData;
    data->setData(kNamesMimeType, names.join('\n').toUtf8());
    return data;
  }
  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter) {
      return QListWidget::keyPressEvent(event);
    }
    if (currentItem() != nullptr) emit itemDoubleClicked(currentItem());
  }

 private:
  struct CellDelegate : QStyledItemDelegate {
    using QStyledItemDelegate::QStyledItemDelegate;
    QSize sizeHint(const QStyleOptionViewItem&, const QModelIndex&) const override {
      return static_cast<const QListView*>(parent())->gridSize();
    }
  };

  // Qt wraps as if there were a scroll bar.
  int room() const {
    return std::max(1, width() - 2 * frameWidth() - verticalScrollBar()->sizeHint().width() - 4);
  }
  int columns() const { return std::clamp(room() / widest_, 1, 4); }
  void arrange() {
    const QSize cell(room() / columns(), fontMetrics().height() + 3);
    if (cell != gridSize()) setGridSize(cell);
  }

  int widest_ = 1;
};

VariableList::VariableList() : search_(new QLineEdit), list_(new Names) {
  markAsSearch(*search_, "Find a variable");
  list_->setObjectName("variables");
  list_->setAccessibleName("Variables");
  list_->setDragDropMode(QAbstractItemView::DragOnly);
  list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  list_->setMinimumHeight(44);
  list_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  auto* column = makeColumn(this, 3);
  column->addWidget(search_);
  column->addWidget(list_, 1);
  column->addWidget(terms_);
  column->addWidget(hint_);
  hint_->setMinimumHeight(terms_->sizeHint().height());
  connect(list_, &QListWidget::itemSelectionChanged, this, &VariableList::showTerms);
  connect(terms_, &TermButtons::made, this, &VariableList::chosen);
  connect(search_, &QLineEdit::textChanged, this, &VariableList::filter);
  connect(list_, &QListWidget::itemDoubleClicked, this, [this](QListWidgetItem* item) {
    std::vector<std::string> names;
    for (const QListWidgetItem* one : item->isSelected() ? list_->selectedItems() : QList{item}) {
      names.push_back(one->data(Qt::UserRole).toString().toStdString());
    }
    emit chosen(names);
  });
}

void VariableList::display(const std::string& dataName, const TablePtr& table,
                           const QString& target, std::optional<Accepts> accepts) {
  search_->setPlaceholderText(dataName.empty() ? "Choose a data set" : "Find in " + qs(dataName));
  hint_->setText("Drag, or double-click to add to " + target + ".");
  accepts_ = accepts.value_or(Accepts::Anything);
  if (std::exchange(table_, table) == table) return showTerms();
  list_->clear();
  if (!table) return;
  const auto icons = typeIcons();
  for (const Column& column : table->columns()) {
    const std::string& label = column.labels().variable;
    const QString text = qs(label.empty() ? column.name() : column.name() + "  ·  " + label);
    auto* item = new QListWidgetItem(icons[static_cast<int>(column.type())], text, list_);
    item->setData(Qt::UserRole, qs(column.name()));
    item->setToolTip(tipText(text));
  }
  list_->measure();
  filter();
  showTerms();
}

int VariableList::wholeHeight() const {
  return height() - list_->height() + std::max(list_->wholeHeight(), list_->minimumHeight());
}

void VariableList::showTerms() {
  std::vector<Column> selected;
  for (const QListWidgetItem* item : list_->selectedItems()) {
    const std::string name = item->data(Qt::UserRole).toString().toStdString();
    if (const Column* column = table_ ? table_->find(name) : nullptr) selected.push_back(*column);
  }
  // The buttons take the place of the hint, once there is something to make terms of.
  const bool making = accepts_ != Accepts::Anything && !selected.empty();
  terms_->setVisible(making);
  hint_->setVisible(!making);
  terms_->display(std::move(selected), accepts_);
}

void VariableList::filter() {
  for (int row = 0; row < list_->count(); ++row) {
    list_->setRowHidden(row,
                        !list_->item(row)->text().contains(search_->text(), Qt::CaseInsensitive));
  }
}

}  // namespace kinscope::ui
