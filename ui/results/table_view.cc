#include "ui/results/table_view.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyledItemDelegate>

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
  struct Shown : DisplayColumn {
    int headWidth = 0;  // of the widest part before the decimal point
    int tailWidth = 0;  // and from it on
    QString heading;
  };

  using QAbstractTableModel::QAbstractTableModel;

  void assign(const ReportTable& table, const QFont& font) {
    std::vector<Shown> fresh;
    for (DisplayColumn& column : displayColumns(table))
      fresh.push_back(measured(std::move(column), font));
    const int rows = static_cast<int>(table.rows.size());
    const bool reshaped = rows != rows_ || fresh.size() != columns.size();
    if (reshaped) beginResetModel();
    columns = std::move(fresh);
    rows_ = rows;
    if (reshaped) return endResetModel();
    emit headerDataChanged(Qt::Horizontal, 0, columnCount({}) - 1);
    emit dataChanged(index(0, 0), index(rows_ - 1, columnCount({}) - 1));
  }

  int rowCount(const QModelIndex&) const override { return rows_; }
  int columnCount(const QModelIndex&) const override { return static_cast<int>(columns.size()); }
  QVariant data(const QModelIndex& index, int role) const override {
    const Shown& column = columns[index.column()];
    const QString text = qs(column.cells[index.row()]);
    if (role == Qt::ToolTipRole && text.size() > 24) return tipText(text);
    return role == Qt::DisplayRole ? text : QVariant();
  }
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (orientation != Qt::Horizontal) return {};
    if (role == Qt::DisplayRole) return columns[section].heading;
    if (role != Qt::TextAlignmentRole) return {};
    return ((columns[section].numeric ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignBottom).toInt();
  }

  std::vector<Shown> columns;

 private:
  static Shown measured(DisplayColumn column, const QFont& font) {
    const QFontMetrics metrics(font);
    Shown shown{std::move(column)};
    // Digits have one width, so only the longest few cells need measuring.
    std::size_t longestHead = 0;
    std::size_t longestTail = 0;
    const auto widen = [&](int& width, std::size_t& longest, std::string_view part,
                           std::size_t slack) {
      if (part.size() + slack <= longest) return;
      longest = std::max(longest, part.size());
      width = std::max(width, metrics.horizontalAdvance(qs(part)));
    };
    for (const std::string_view cell : shown.cells) {
      const std::size_t point = shown.numeric ? alignmentPoint(cell) : cell.size();
      widen(shown.headWidth, longestHead, cell.substr(0, point), shown.numeric ? 3 : 8);
      widen(shown.tailWidth, longestTail, cell.substr(point), 0);
    }
    shown.heading =
        wrappedTo(qs(shown.title), font, std::max(shown.headWidth + shown.tailWidth, 76));
    return shown;
  }

  int rows_ = 0;
};

class TableView::Delegate : public QStyledItemDelegate {
 public:
  explicit Delegate(Model* model) : QStyledItemDelegate(model), model_(model) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override {
    if (option.state.testFlag(QStyle::State_Selected)) painter->fillRect(option.rect, theme().tint);
    painter->setPen(theme().text);
    const Model::Shown& column = model_->columns[index.column()];
    const std::string_view cell = column.cells[index.row()];
    const QRect box = option.rect.adjusted(kCellPadding, 0, -kCellPadding, 0);
    if (column.numeric) {
      const int tail = option.fontMetrics.horizontalAdvance(qs(cell.substr(alignmentPoint(cell))));
      painter->drawText(box.adjusted(-kCellPadding, 0, tail - column.tailWidth, 0),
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

void TableView::display(const ReportTable& table) {
  setAccessibleName(qs(table.title));
  setSelectionMode(table.pickOption.empty() ? NoSelection : SingleSelection);
  setFocusPolicy(table.pickOption.empty() ? Qt::TabFocus : Qt::StrongFocus);
  model_->assign(table, productFont(13));
  const QFontMetrics bold([] {
    QFont font = productFont(13);
    font.setWeight(QFont::Medium);
    return font;
  }());
  int lines = 1;
  for (int j = 0; j < model_->columnCount({}); ++j) {
    const Model::Shown& column = model_->columns[j];
    const int cells = std::min(column.headWidth + column.tailWidth, 340);
    setColumnWidth(j, std::max(cells, bold.size(0, column.heading).width()) + 2 * kCellPadding + 3);
    lines = std::max(lines, 1 + static_cast<int>(column.heading.count('\n')));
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
