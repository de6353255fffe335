#include "ui/data/data_grid.h"

#include <QClipboard>
#include <QCompleter>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QStyledItemDelegate>

#include "core/base/text.h"
#include "core/io/csv_writer.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

constexpr int kCellPadding = 8;

QFont columnNameFont() {
  QFont font = productFont(13);
  font.setWeight(QFont::Medium);
  return font;
}

// A column's name, with its label or type beneath.
class CaptionedHeader : public QHeaderView {
 public:
  CaptionedHeader() : QHeaderView(Qt::Horizontal) { setSectionsClickable(true); }
  QSize sizeHint() const override { return {0, 40}; }

 protected:
  void paintSection(QPainter* painter, const QRect& rect, int section) const override {
    const auto value = [&](int role) { return model()->headerData(section, Qt::Horizontal, role); };
    const QRect box = rect.adjusted(kCellPadding, 4, -kCellPadding - 1, -4);
    const int side = value(Qt::TextAlignmentRole).toInt() & Qt::AlignHorizontal_Mask;
    const auto draw = [&](int role, const QFont& font, const QColor& color, int edge) {
      painter->setFont(font);
      painter->setPen(color);
      const QString text = value(role).toString();
      painter->drawText(box, side | edge | Qt::TextSingleLine,
                        painter->fontMetrics().elidedText(text, Qt::ElideRight, box.width()));
    };
    painter->fillRect(rect, theme().panel);
    draw(Qt::DisplayRole, columnNameFont(), theme().text, Qt::AlignTop);
    draw(GridModel::kCaptionRole, productFont(11), theme().muted, Qt::AlignBottom);
    painter->setPen(theme().border);
    painter->drawLine(rect.bottomLeft(), rect.bottomRight());
    painter->drawLine(rect.topRight(), rect.bottomRight());
  }
};

class PaddedCells : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    const QVariant mark = index.data(Qt::BackgroundRole);
    const bool selected = option.state.testFlag(QStyle::State_Selected);
    if (selected || mark.isValid()) {
      painter->fillRect(option.rect, selected ? theme().tint : mark.value<QColor>());
    }
    if (option.state.testFlag(QStyle::State_HasFocus)) {
      painter->setPen(theme().accent);
      painter->drawRect(option.rect.adjusted(0, 0, -1, -1));
    }
    const QRect box = option.rect.adjusted(kCellPadding, 0, -kCellPadding, 0);
    const QString text = index.data().toString().replace('\n', u'¶');
    painter->setFont(option.font);
    painter->setPen(option.state.testFlag(QStyle::State_Enabled) ? theme().text : theme().border);
    painter->drawText(box, index.data(Qt::TextAlignmentRole).toInt() | Qt::TextSingleLine,
                      option.fontMetrics.elidedText(text, Qt::ElideRight, box.width()));
  }
};

// Whether `table` has the columns of `former` and then more, as after a step that adds some.
bool extends(const Table& table, const Table& former) {
  const std::vector<std::string> names = table.names();
  const std::vector<std::string> old = former.names();
  return names.size() > old.size() && std::equal(old.begin(), old.end(), names.begin());
}

std::string spreadsheetCell(const std::string& text) {
  const std::string inert = inertText(text);
  return inert.find_first_of("\t\n\"") == std::string::npos ? inert : csvQuoted(inert);
}

// The cells in those rows and columns, under their names unless there is just one.
std::string spreadsheetText(const Table& table, std::size_t firstRow, const QItemSelection& ranges,
                            Progress& progress) {
  std::vector<bool> hasRow(GridModel::kPageRows);
  std::vector<bool> hasColumn(table.columns().size());
  for (const QItemSelectionRange& range : ranges) {
    std::fill_n(hasRow.begin() + range.top(), range.height(), true);
    std::fill_n(hasColumn.begin() + range.left(), range.width(), true);
  }
  std::string text;
  const auto addLine = [&](const auto& cell) {
    for (std::size_t j = 0; j < hasColumn.size(); ++j) {
      if (hasColumn[j]) text += cell(table.columns()[j]) + '\t';
    }
    text.back() = '\n';
  };
  const bool single = ranges.size() == 1 && ranges[0].topLeft() == ranges[0].bottomRight();
  if (!single) addLine([](const Column& column) { return spreadsheetCell(column.name()); });
  progress.begin("Copying", hasRow.size());
  for (std::size_t i = 0; i < hasRow.size(); ++i, progress.advance()) {
    if (!hasRow[i]) continue;
    addLine([row = firstRow + i](const Column& column) {
      return column.isText() ? spreadsheetCell(column.textAt(row)) : column.textAt(row);
    });
  }
  if (single) text.pop_back();
  return text;
}

}  // namespace

DataGrid::DataGrid() {
  setObjectName("grid");
  setAccessibleName("Rows");
  setHorizontalHeader(new CaptionedHeader);
  setItemDelegate(new PaddedCells(this));
  setModel(&model_);
  setWordWrap(false);
  setTabKeyNavigation(false);
  setCornerButtonEnabled(false);
  setHorizontalScrollMode(ScrollPerPixel);
  verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
  verticalHeader()->setDefaultSectionSize(24);
  verticalHeader()->setHighlightSections(false);
}

void DataGrid::display(TablePtr table, int marked) {
  constexpr int kFittedColumns = 300;
  if (table == model_.table()) return;
  const TablePtr former = model_.table();
  const bool otherNames = model_.setTable(std::move(table), marked);
  for (int j = 0; j < std::min(model_.columnCount(), kFittedColumns); ++j) {
    setColumnWidth(j, std::max(widthFor(j), otherNames ? 0 : columnWidth(j)));
  }
  if (former && model_.table() && extends(*model_.table(), *former)) {
    updateGeometries();
    scrollTo(model_.index(0, model_.columnCount() - 1));
  }
  emit shown();
}

int DataGrid::widthFor(int column) const {
  const auto header = [&](int role, const QFont& font) {
    const QString text = model_.headerData(column, Qt::Horizontal, role).toString();
    return QFontMetrics(font).horizontalAdvance(text);
  };
  int width = std::max(header(Qt::DisplayRole, columnNameFont()),
                       std::min(header(GridModel::kCaptionRole, productFont(11)), 140));
  QString longest;
  const int rows = model_.rowCount();
  for (int row = 0; row < rows; row += row < 30 ? 1 : rows / 30) {
    const QString text = model_.index(row, column).data().toString();
    if (text.size() > longest.size()) longest = text;
  }
  width = std::max(width, fontMetrics().horizontalAdvance(longest) + 4);
  return std::clamp(width + 2 * kCellPadding + 2, 60, 280);
}

void DataGrid::goToRow(std::size_t row) {
  const int column = std::max(columnAt(0), 0);
  model_.showPageOf(row);
  const QModelIndex cell = model_.index(static_cast<int>(row - model_.firstRow()), column);
  setCurrentIndex(cell);
  scrollTo(cell, PositionAtTop);
  emit shown();
}

void DataGrid::goToColumn(const std::string& name) {
  const Column* column = model_.table() ? model_.table()->find(name) : nullptr;
  if (column == nullptr) return;
  const auto position = static_cast<int>(column - model_.table()->columns().data());
  setCurrentIndex(model_.index(std::max(rowAt(0), 0), position));
  scrollTo(currentIndex());
}

void DataGrid::keyPressEvent(QKeyEvent* event) {
  if (event->matches(QKeySequence::Copy)) return copySelection();
  // The view's own search for typed text would format every row.
  const bool typed = !event->text().isEmpty() && event->text().front().isPrint();
  const bool command =
      event->key() == Qt::Key_Space || event->modifiers().testFlag(Qt::ControlModifier);
  if (typed && !command) return event->ignore();
  QTableView::keyPressEvent(event);
}

void DataGrid::copySelection() {
  const QItemSelection ranges = selectionModel()->selection();
  if (ranges.isEmpty()) return;
  std::string text;
  const auto spell = [&, table = model_.table(), first = model_.firstRow()](Progress& progress) {
    text = spreadsheetText(*table, first, ranges, progress);
  };
  reportingErrors(this, "The cells were not copied", [&] {
    runModally(this, "Copying", spell);
    QGuiApplication::clipboard()->setText(qs(text));
  });
}

GridLocator::GridLocator(DataGrid& grid) : grid_(grid) {
  target_->setObjectName("goTo");
  markAsSearch(*target_, "Go to a column or row");
  target_->setFixedWidth(190);
  auto* completer = new QCompleter(&names_, target_);
  completer->setCaseSensitivity(Qt::CaseInsensitive);
  completer->setFilterMode(Qt::MatchContains);
  target_->setCompleter(completer);
  next_->setObjectName("nextRows");
  auto* row = makeRow(this, 4);
  row->addWidget(target_);
  row->addStretch();
  for (QWidget* widget : QList<QWidget*>{range_, previous_, next_}) row->addWidget(widget);

  connect(target_, &QLineEdit::returnPressed, this, &GridLocator::go);
  connect(completer, qOverload<const QString&>(&QCompleter::activated), this,
          [this](const QString& name) { grid_.goToColumn(name.toStdString()); });
  connect(previous_, &QPushButton::clicked, this,
          [this] { grid_.goToRow(grid_.cells().firstRow() - GridModel::kPageRows); });
  connect(next_, &QPushButton::clicked, this,
          [this] { grid_.goToRow(grid_.cells().firstRow() + GridModel::kPageRows); });
  connect(&grid, &DataGrid::shown, this, &GridLocator::follow);
  follow();
}

void GridLocator::go() {
  const TablePtr table = grid_.cells().table();
  if (!table || table->rows() == 0) return;
  const QString typed = target_->text().trimmed();
  const qulonglong row = QString(typed).remove(',').toULongLong();
  if (row > 0 && table->find(typed.toStdString()) == nullptr) {
    return grid_.goToRow(std::min<std::size_t>(row, table->rows()) - 1);
  }
  const QString nearest = target_->completer()->currentCompletion();
  grid_.goToColumn((table->find(typed.toStdString()) != nullptr ? typed : nearest).toStdString());
}

void GridLocator::follow() {
  const GridModel& cells = grid_.cells();
  const std::size_t rows = cells.table() ? cells.table()->rows() : 0;
  const std::size_t end = cells.firstRow() + cells.rowCount();
  names_.setStringList(cells.table() ? qsList(cells.table()->names()) : QStringList());
  range_->setText(qs("Rows " + withCommas(cells.firstRow() + 1) + " to " + withCommas(end)));
  previous_->setEnabled(cells.firstRow() > 0);
  next_->setEnabled(end < rows);
  for (QWidget* widget : QList<QWidget*>{range_, previous_, next_}) {
    widget->setVisible(rows > GridModel::kPageRows);
  }
}

}  // namespace kinscope::ui
