#include "ui/results/table_view.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyledItemDelegate>

#include "core/report/column_widths.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/figures/axis_style.h"

namespace kinscope::ui {
namespace {

constexpr int kRowHeight = 23;
constexpr int kMostRowsShown = 22;
// A long table to pick from leaves room for the figure of the picked row.
constexpr int kRowsShownToPick = 12;
constexpr int kCellPadding = 8;

}  // namespace

class TableView::Model : public QAbstractTableModel {
 public:
  using QAbstractTableModel::QAbstractTableModel;

  void assign(TableGrid fresh, const QFont& font) {
    const bool reshaped =
        fresh.lines.size() != grid.lines.size() || fresh.columns() != grid.columns();
    if (reshaped) beginResetModel();
    grid = std::move(fresh);
    const QFontMetrics metrics(font);
    columns = measureColumns(
        grid, [&](std::string_view text) { return metrics.horizontalAdvance(qs(text)); }, 0);
    headings.clear();
    for (std::size_t j = 0; j < columns.size(); ++j) {
      headings << wrappedTo(qs(grid.lines[0].cells[j].text), font, std::max(cellsWidth(j), 76));
    }
    if (reshaped) return endResetModel();
    emit headerDataChanged(Qt::Horizontal, 0, columnCount({}) - 1);
    emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
  }

  int cellsWidth(std::size_t j) const {
    return static_cast<int>(grid.numeric[j] ? columns[j].head + columns[j].tail : columns[j].most);
  }
  const std::string& text(const QModelIndex& index) const {
    return grid.lines[index.row() + 1].cells[index.column()].text;
  }

  int rowCount(const QModelIndex&) const override {
    return std::max(0, static_cast<int>(grid.lines.size()) - 1);
  }
  int columnCount(const QModelIndex&) const override { return static_cast<int>(grid.columns()); }
  QVariant data(const QModelIndex& index, int role) const override {
    const QString shown = qs(text(index));
    if (role == Qt::ToolTipRole && shown.size() > 24) return tipText(shown);
    return role == Qt::DisplayRole ? shown : QVariant();
  }
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (orientation != Qt::Horizontal) return {};
    if (role == Qt::DisplayRole) return headings[section];
    if (role != Qt::TextAlignmentRole) return {};
    return ((grid.numeric[section] ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignBottom).toInt();
  }

  TableGrid grid;
  std::vector<ColumnWidth> columns;
  QStringList headings;
};

class TableView::Delegate : public QStyledItemDelegate {
 public:
  explicit Delegate(Model* model) : QStyledItemDelegate(model), model_(model) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    if (option.state.testFlag(QStyle::State_Selected)) painter->fillRect(option.rect, theme().tint);
    painter->setPen(theme().text);
    const std::string_view cell = model_->text(index);
    const QRect box = option.rect.adjusted(kCellPadding, 0, -kCellPadding, 0);
    if (model_->grid.numeric[index.column()]) {
      const int tail = option.fontMetrics.horizontalAdvance(qs(cell.substr(alignmentPoint(cell))));
      const int widest = static_cast<int>(model_->columns[index.column()].tail);
      painter->drawText(box.adjusted(-kCellPadding, 0, tail - widest, 0),
                        Qt::AlignRight | Qt::AlignVCenter, qs(cell));
    } else {
      painter->drawText(box, Qt::AlignVCenter,
                        option.fontMetrics.elidedText(qs(cell), Qt::ElideRight, box.width() + 2));
    }
    if (option.state.testFlag(QStyle::State_HasFocus)) {
      painter->setPen(theme().accent);
      painter->drawRect(option.rect.adjusted(0, 0, -1, -1));
    }
  }

 private:
  const Model* model_;
};

TableView::TableView() : model_(new Model(this)) {
  setProperty("look", "result");
  setModel(model_);
  setItemDelegate(new Delegate(model_));
  setShowGrid(false);
  setTabKeyNavigation(false);
  setSelectionBehavior(SelectRows);
  setHorizontalScrollMode(ScrollPerPixel);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  verticalHeader()->hide();
  verticalHeader()->setMinimumSectionSize(kRowHeight);
  verticalHeader()->setDefaultSectionSize(kRowHeight);
  horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
  horizontalHeader()->setFixedHeight(kRowHeight);
  horizontalHeader()->setSectionsClickable(false);
  horizontalHeader()->setHighlightSections(false);
}

void TableView::display(const ReportTable& table, std::size_t rows) {
  setAccessibleName(qs(table.title));
  setSelectionMode(table.pickOption.empty() ? NoSelection : SingleSelection);
  setFocusPolicy(table.pickOption.empty() ? Qt::TabFocus : Qt::StrongFocus);
  TableGrid grid = tableGrid(table);
  grid.lines.resize(grid.headLines + rows);
  model_->assign(std::move(grid), productFont(13));
  const QFontMetrics bold([] {
    QFont font = productFont(13);
    font.setWeight(QFont::Medium);
    return font;
  }());
  int lines = 1;
  for (int j = 0; j < model_->columnCount({}); ++j) {
    const QString& heading = model_->headings[j];
    const int cells = std::min(model_->cellsWidth(j), 340);
    setColumnWidth(j, std::max(cells, bold.size(0, heading).width()) + 2 * kCellPadding + 3);
    lines = std::max(lines, 1 + static_cast<int>(heading.count('\n')));
  }
  horizontalHeader()->setFixedHeight(lines * bold.height() + 10);
  fit();
}

void TableView::markRow(int row) {
  const QScopedValueRollback marking(marking_, true);
  row < 0 ? clearSelection() : selectRow(row);
}

void TableView::fit() {
  constexpr int kScrollBar = 12;
  const int rows = model_->rowCount({});
  const bool tall = rows > kMostRowsShown;
  const int wanted = horizontalHeader()->length() + (tall ? kScrollBar : 0);
  const bool wide = wanted > width() + 1;
  setVerticalScrollBarPolicy(tall ? Qt::ScrollBarAlwaysOn : Qt::ScrollBarAlwaysOff);
  setHorizontalScrollBarPolicy(wide ? Qt::ScrollBarAlwaysOn : Qt::ScrollBarAlwaysOff);
  setMaximumWidth(wanted);
  const int shown = !tall                            ? rows
                    : selectionMode() == NoSelection ? kMostRowsShown
                                                     : kRowsShownToPick;
  setFixedHeight(horizontalHeader()->maximumHeight() + shown * kRowHeight +
                 (wide ? kScrollBar : 0) + 3);
}

void TableView::resizeEvent(QResizeEvent* event) {
  QTableView::resizeEvent(event);
  fit();
}

void TableView::keyPressEvent(QKeyEvent* event) {
  if (event->matches(QKeySequence::Copy)) return emit copyRequested();
  QTableView::keyPressEvent(event);
}

void TableView::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
  QTableView::currentChanged(current, previous);
  if (!marking_ && current.isValid() && current.row() != previous.row())
    emit rowChosen(current.row());
}

}  // namespace kinscope::ui
