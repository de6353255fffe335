#include "ui/data/typed_editor.h"

#include <QApplication>
#include <QClipboard>
#include <QCompleter>
#include <QHeaderView>
#include <QInputDialog>
#include <QKeyEvent>
#include <QLineEdit>
#include <QStyledItemDelegate>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/pool_names.h"
#include "core/project/renaming.h"
#include "core/project/typed_edits.h"
#include "core/project/typed_table.h"
#include "ui/common/flow_layout.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/document/project_edits.h"

namespace kinscope::ui {
namespace {

// The position of the column that holds kinships, or -1.
int kinshipColumn(const QStringList& names) {
  for (const char* wanted : {"path", "kinship", "relationship"}) {
    for (int j = 0; j < names.size(); ++j) {
      if (names[j].compare(wanted, Qt::CaseInsensitive) == 0) return j;
    }
  }
  return -1;
}

// While its list is open, a completer keeps Tab and Enter from the table. This one hands them on.
class CellCompleter : public QCompleter {
 public:
  using QCompleter::QCompleter;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    const bool ends = key == Qt::Key_Tab || key == Qt::Key_Backtab || key == Qt::Key_Return ||
                      key == Qt::Key_Enter;
    if (!ends || watched != popup()) return QCompleter::eventFilter(watched, event);
    popup()->hide();
    QApplication::sendEvent(widget(), event);
    return true;
  }
};

class KinshipCompletion : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem&,
                        const QModelIndex& index) const override {
    auto* field = new QLineEdit(parent);
    QStringList headings;
    for (int j = 0; j < index.model()->columnCount(); ++j) {
      headings << index.model()->headerData(j, Qt::Horizontal).toString();
    }
    if (index.column() != kinshipColumn(headings)) return field;
    QStringList names;
    for (const kinship::Path& path : kinship::namedKinships()) names << qs(plainName(path));
    std::stable_sort(names.begin(), names.end(),
                     [](const QString& a, const QString& b) { return a.size() < b.size(); });
    auto* completer = new CellCompleter(names, field);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    completer->setFilterMode(Qt::MatchContains);
    field->setCompleter(completer);
    return field;
  }
};

// As in a spreadsheet, Enter goes down. After the last cell of a row, Tab starts the next row.
class TypedGrid : public QTableWidget {
 protected:
  void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override {
    const bool next = hint == QAbstractItemDelegate::EditNextItem;
    QTableWidget::closeEditor(editor, next ? QAbstractItemDelegate::NoHint : hint);
    const int below = std::min(currentRow() + 1, rowCount() - 1);
    if (hint == QAbstractItemDelegate::SubmitModelCache) setCurrentCell(below, currentColumn());
    if (!next) return;
    const QModelIndex right = currentIndex().siblingAtColumn(currentColumn() + 1);
    setCurrentIndex(right.flags().testFlag(Qt::ItemIsEditable) ? right : model()->index(below, 0));
    edit(currentIndex());
  }
};

}  // namespace

TypedEditor::TypedEditor(Document& document, Worker& worker)
    : document_(document), worker_(worker), cells_(new TypedGrid) {
  setObjectName("typedEditor");
  cells_->setObjectName("typedCells");
  cells_->setAccessibleName("Cells of the table");
  cells_->setItemDelegate(new KinshipCompletion(cells_));
  cells_->setSelectionMode(QAbstractItemView::ContiguousSelection);
  cells_->setTabKeyNavigation(false);
  cells_->setWordWrap(false);
  cells_->setCornerButtonEnabled(false);
  cells_->verticalHeader()->setDefaultSectionSize(28);
  cells_->verticalHeader()->setMinimumWidth(30);
  cells_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  cells_->installEventFilter(this);
  connect(cells_, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* item) {
    edit("Edit a cell", [&](TypedSource& typed) {
      setTypedCell(typed, item->row(), item->column(), item->text().toStdString());
    });
  });
  connect(cells_->horizontalHeader(), &QHeaderView::sectionDoubleClicked, this,
          &TypedEditor::renameColumn);

  auto* buttons = new QWidget;
  auto* flow = new FlowLayout(buttons, 4, 2);
  const auto addButton = [&](const QString& text, const std::function<void()>& action) {
    QPushButton* button = makeButton(text, ButtonLook::Quiet);
    button->setObjectName(text);
    flow->addWidget(button);
    connect(button, &QPushButton::clicked, this, action);
  };
  addButton("Paste", [this] { paste(); });
  addButton("Insert row", [this] { insertRow(); });
  addButton("Remove rows", [this] { removeRows(); });
  addButton("Add column", [this] {
    edit("Add a column", [](TypedSource& typed) { addTypedColumn(typed, "column"); });
  });
  addButton("Rename column…", [this] { renameColumn(); });
  addButton("Remove column", [this] { removeColumn(); });

  auto* column = makeColumn(this, 6);
  column->addWidget(makeLabel(
      "Type a kinship, such as “first cousins” or man.father.brother, and its correlation; or "
      "paste rows from a spreadsheet or a paper. These cells are saved in the project file.",
      TextLook::Muted));
  column->addWidget(buttons);
  column->addWidget(cells_, 1);
  column->addWidget(notice_);
  setFocusProxy(cells_);
}

const TypedSource* TypedEditor::source() const {
  const DataSet* data = document_.selectedData();
  return data != nullptr ? std::get_if<TypedSource>(&data->source) : nullptr;
}

void TypedEditor::refresh() {
  const TypedSource* typed = source();
  setVisible(typed != nullptr);
  if (typed == nullptr) return;
  notice_->clear();
  const QSignalBlocker quiet(cells_);
  QStringList headings = qsList(typed->columns);
  const int columns = static_cast<int>(headings.size()), kinships = kinshipColumn(headings);
  if (kinships >= 0) headings << "Read as";
  const int filled = static_cast<int>(typed->rows.size());
  const bool other =
      std::exchange(shownName_, document_.selection().name) != document_.selection().name;
  const bool reshaped = other || cells_->columnCount() != headings.size();
  if (reshaped) cells_->clear();
  cells_->setColumnCount(static_cast<int>(headings.size()));
  cells_->setRowCount(std::max(filled + 2, 14));
  cells_->setHorizontalHeaderLabels(headings);
  cells_->horizontalHeader()->setStretchLastSection(kinships >= 0);

  // Messages count the rows that are not empty, so only those have a number.
  QStringList numbers;
  int count = 0;
  const std::vector<std::string> blank(columns);
  for (int row = 0; row < cells_->rowCount(); ++row) {
    const std::vector<std::string>& texts = row < filled ? typed->rows[row] : blank;
    numbers << (isBlankRow(texts) ? QString() : QString::number(++count));
    for (int j = 0; j < columns; ++j) showCell(row, j, qs(texts[j]));
    if (kinships >= 0) showReading(row, columns, texts[kinships]);
  }
  cells_->setVerticalHeaderLabels(numbers);
  for (int j = 0; reshaped && j < columns; ++j) cells_->setColumnWidth(j, j == kinships ? 250 : 92);
  if (!cells_->currentIndex().isValid()) cells_->setCurrentCell(0, 0);

  if (other && filled == 0) cells_->setFocus();
}

void TypedEditor::showCell(int row, int column, const QString& text) {
  const QTableWidgetItem* shown = cells_->item(row, column);
  if (shown == nullptr || !shown->flags().testFlag(Qt::ItemIsEditable)) {
    cells_->setItem(row, column, new QTableWidgetItem);
  }
  cells_->item(row, column)->setText(text);
}

void TypedEditor::showReading(int row, int column, const std::string& kinship) {
  if (cells_->item(row, column) == nullptr) cells_->setItem(row, column, new QTableWidgetItem);
  QTableWidgetItem& item = *cells_->item(row, column);
  item.setFlags(Qt::ItemIsEnabled);
  try {
    std::string reading;
    if (!kinship.empty()) {
      const kinship::Pool pool = kinship::parsePool(kinship);
      reading = kinship == pool.text() ? poolName(pool) : pool.text();
    }
    item.setText(qs(reading));
    item.setForeground(theme().muted);
  } catch (const Error& error) {
    item.setText(qs(error.what()));
    item.setForeground(theme().error);
    if (notice_->message().isEmpty()) notice_->say(Notice::Kind::Warning, item.text());
  }
  item.setToolTip(tipText(item.text()));
}

void TypedEditor::edit(const QString& description,
                       const std::function<void(TypedSource&)>& change) {
  if (source() == nullptr) return;
  try {
    TypedSource typed = *source();
    change(typed);
    if (typed == *source()) return;
    document_.change(description,
                     [&](Project& project) { project.findData(shownName_)->source = typed; });
  } catch (const Error& error) {
    refresh();
    notice_->say(Notice::Kind::Error, qs(error.what()));
  }
}

bool TypedEditor::eventFilter(QObject*, QEvent* event) {
  if (event->type() != QEvent::KeyPress && event->type() != QEvent::ShortcutOverride) return false;
  const auto* key = static_cast<QKeyEvent*>(event);
  void (TypedEditor::*action)() = nullptr;
  if (key->matches(QKeySequence::Paste)) action = &TypedEditor::paste;
  if (key->matches(QKeySequence::Copy)) action = &TypedEditor::copy;
  if (key->matches(QKeySequence::Delete) || key->key() == Qt::Key_Backspace) {
    action = &TypedEditor::clearCells;
  }
  // F2 edits the cell, whatever the menus use it for.
  if (key->key() == Qt::Key_F2 && event->type() == QEvent::ShortcutOverride) event->accept();
  if (action == nullptr) return false;
  event->accept();
  if (event->type() == QEvent::KeyPress) (this->*action)();
  return true;
}

void TypedEditor::paste() {
  const QTableWidgetSelectionRange range = cells_->selectedRanges().value(0);
  edit("Paste", [&](TypedSource& typed) {
    pasteTypedCells(typed, std::max(range.topRow(), 0), std::max(range.leftColumn(), 0),
                    QApplication::clipboard()->text().toStdString());
  });
}

void TypedEditor::copy() {
  const QTableWidgetSelectionRange range = cells_->selectedRanges().value(0);
  const int columns = source() != nullptr ? static_cast<int>(source()->columns.size()) : 0;
  QString text;
  for (int row = std::max(range.topRow(), 0); row <= range.bottomRow(); ++row) {
    QStringList line;
    for (int j = range.leftColumn(); j <= std::min(range.rightColumn(), columns - 1); ++j) {
      line << cells_->item(row, j)->text();
    }
    text += line.join('\t') + '\n';
  }
  QApplication::clipboard()->setText(text);
}

void TypedEditor::clearCells() {
  edit("Clear cells", [&](TypedSource& typed) {
    for (const QTableWidgetItem* item : cells_->selectedItems()) {
      if (!item->text().isEmpty()) setTypedCell(typed, item->row(), item->column(), "");
    }
  });
}

void TypedEditor::insertRow() {
  edit("Insert a row", [row = cells_->currentRow()](TypedSource& typed) {
    if (row < 0 || row >= std::ssize(typed.rows)) return;
    typed.rows.emplace(typed.rows.begin() + row, typed.columns.size());
  });
}

void TypedEditor::removeRows() {
  edit("Remove rows", [range = cells_->selectedRanges().value(0)](TypedSource& typed) {
    const auto at = [&](std::ptrdiff_t row) {
      return typed.rows.begin() + std::clamp<std::ptrdiff_t>(row, 0, std::ssize(typed.rows));
    };
    typed.rows.erase(at(range.topRow()), at(range.bottomRow() + 1));
  });
}

void TypedEditor::renameColumn() {
  const int column = cells_->currentColumn();
  if (source() == nullptr || column < 0 || column >= std::ssize(source()->columns)) return;
  bool accepted = false;
  const QString name = QInputDialog::getText(this, "Rename the column", "Name", QLineEdit::Normal,
                                             qs(source()->columns[column]), &accepted);
  if (!accepted) return;
  const std::optional<Project> renamed = editedWithData(
      document_.project(), worker_, this, "The column was not renamed",
      [&](Project& project, const SourceColumns& sources) {
        renameColumnOfTyped(project, shownName_, column, name.toStdString(), sources);
      });
  if (renamed) document_.change("Rename a column", [&](Project& project) { project = *renamed; });
}

void TypedEditor::removeColumn() {
  const int column = cells_->currentColumn();
  if (source() == nullptr || column < 0 || column >= std::ssize(source()->columns)) return;
  const std::string name = source()->columns[column];
  if (!mayRemoveColumns(document_.project(), {shownName_, 0}, name, "the column " + inQuotes(name),
                        worker_, this)) {
    return;
  }
  edit("Remove a column", [column](TypedSource& typed) {
    if (typed.columns.size() == 1) throw Error("A table needs at least one column.");
    typed.columns.erase(typed.columns.begin() + column);
    for (std::vector<std::string>& row : typed.rows) row.erase(row.begin() + column);
  });
}

void addTypedMoments(Document& document) {
  document.changeAndSelect("Add a table of correlations", [](Project& project) {
    return Selection::data(project.add(DataSet{
        .name = "correlations", .source = TypedSource{{"kinship", "correlation", "pairs"}}}));
  });
}

}  // namespace kinscope::ui
