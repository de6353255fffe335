#include "ui/forms/variable_list.h"

#include <QKeyEvent>
#include <QMimeData>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/forms/chip_field.h"

namespace kinscope::ui {
namespace {

class DraggableNames : public QListWidget {
 protected:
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
};

}  // namespace

VariableList::VariableList()
    : search_(new QLineEdit), list_(new DraggableNames), hint_(makeLabel({}, TextLook::Help)) {
  search_->addAction(icon("search"), QLineEdit::LeadingPosition);
  search_->setAccessibleName("Find a variable");
  list_->setObjectName("variables");
  list_->setAccessibleName("Variables");
  list_->setDragDropMode(QAbstractItemView::DragOnly);
  list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
  list_->setUniformItemSizes(true);
  list_->setIconSize({14, 14});
  list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  list_->setMinimumHeight(60);
  auto* column = makeColumn(this, 4);
  column->addWidget(search_);
  column->addWidget(list_, 1);
  column->addWidget(terms_);
  column->addWidget(hint_);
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
  search_->setPlaceholderText(dataName.empty() ? "Choose a data set"
                                               : "Variables of " + qs(dataName));
  hint_->setText("Drag, or double-click to add to " + target + ".");
  accepts_ = accepts.value_or(Accepts::Anything);
  terms_->setVisible(accepts.has_value());
  if (std::exchange(table_, table) == table) return showTerms();
  list_->clear();
  if (!table) return;
  const QIcon icons[] = {icon("number"), icon("text"), icon("date")};
  for (const Column& column : table->columns()) {
    const std::string& label = column.labels().variable;
    const QString text = qs(label.empty() ? column.name() : column.name() + "  ·  " + label);
    auto* item = new QListWidgetItem(icons[static_cast<int>(column.type())], text, list_);
    item->setData(Qt::UserRole, qs(column.name()));
    item->setToolTip(tipText(text));
  }
  filter();
  showTerms();
}

void VariableList::showTerms() {
  std::vector<Column> selected;
  for (const QListWidgetItem* item : list_->selectedItems()) {
    const std::string name = item->data(Qt::UserRole).toString().toStdString();
    if (const Column* column = table_ ? table_->find(name) : nullptr) selected.push_back(*column);
  }
  terms_->display(std::move(selected), accepts_);
}

void VariableList::filter() {
  for (int row = 0; row < list_->count(); ++row) {
    list_->setRowHidden(row,
                        !list_->item(row)->text().contains(search_->text(), Qt::CaseInsensitive));
  }
}

}  // namespace kinscope::ui
