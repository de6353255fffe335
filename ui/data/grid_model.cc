#include "ui/data/grid_model.h"

#include <cmath>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

// Labels on a few codes, as for a missing income, do not make a column one of categories.
int alignmentOf(const Column& column) {
  constexpr std::size_t kRowsTried = 50;
  bool number = column.type() == ColumnType::Numeric;
  if (const auto& labels = column.labels().values; number && !labels.empty()) {
    const std::span<const double> values = column.numbers();
    number = std::ranges::any_of(
        values.first(std::min(values.size(), kRowsTried)),
        [&](double value) { return !isMissing(value) && !labels.contains(value); });
  }
  return (number ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter;
}

bool needsExponent(double value) {
  return value != 0 && (std::abs(value) < 1e-4 || std::abs(value) >= 1e16);
}

// The fewest that show the value to about seven digits.
int decimalsOf(double value) {
  if (isMissing(value) || needsExponent(value) || value == std::trunc(value)) return 0;
  const int most = std::clamp(6 - static_cast<int>(std::log10(std::abs(value))), 2, 6);
  const QString text = QString::number(value, 'f', most);
  int decimals = most;
  while (decimals > 1 && text[text.size() - 1 - (most - decimals)] == '0') --decimals;
  return decimals;
}

}  // namespace

QString typeWord(ColumnType type) {
  return type == ColumnType::Numeric ? "number" : type == ColumnType::Text ? "text" : "date";
}

bool GridModel::setTable(TablePtr table, int marked) {
  if (table == table_ && marked == marked_) return false;
  const bool sameNames = table && table_ && table->names() == table_->names();
  const bool sameShape = sameNames && table->rows() == table_->rows();
  if (!sameShape) beginResetModel();
  table_ = std::move(table);
  marked_ = marked;
  decimals_.assign(columnCount(), -1);
  if (sameShape) {
    emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
  } else {
    firstRow_ = 0;
    endResetModel();
  }
  return !sameNames;
}

void GridModel::showPageOf(std::size_t row) {
  const std::size_t first = row - row % kPageRows;
  if (first == firstRow_) return;
  beginResetModel();
  firstRow_ = first;
  endResetModel();
}

int GridModel::rowCount(const QModelIndex&) const {
  return table_ ? static_cast<int>(std::min(table_->rows() - firstRow_, kPageRows)) : 0;
}

int GridModel::columnCount(const QModelIndex&) const {
  return table_ ? static_cast<int>(table_->columns().size()) : 0;
}

QString GridModel::cellText(int column, std::size_t row) const {
  const Column& cells = table_->columns()[column];
  if (cells.missingAt(row)) return "·";
  if (cells.type() != ColumnType::Numeric) return qs(cells.textAt(row)).left(1000);
  const Numbers& values = cells.numbers();
  const double value = values[row];
  const auto label = cells.labels().values.find(value);
  if (label != cells.labels().values.end()) return qs(exactText(value) + "  " + label->second);
  if (needsExponent(value)) return QString::number(value, 'g', 6);
  int& decimals = decimals_[column];
  if (decimals < 0) {
    for (std::size_t i = 0; i < std::min<std::size_t>(values.size(), 200); ++i) {
      decimals = std::max(decimals, decimalsOf(values[i]));
    }
  }
  return QString::number(value, 'f', std::max(decimals, decimalsOf(value)));
}

QVariant GridModel::data(const QModelIndex& index, int role) const {
  const Column& column = table_->columns()[index.column()];
  const std::size_t row = firstRow_ + index.row();
  if (role == Qt::DisplayRole) return cellText(index.column(), row);
  if (role == Qt::TextAlignmentRole) return alignmentOf(column);
  if (role == Qt::BackgroundRole && index.column() < marked_) {
    QColor tint = theme().tint;
    tint.setAlphaF(0.5F);
    return tint;
  }
  if (role == Qt::ToolTipRole) {
    return column.missingAt(row) ? "Missing" : tipText(qs(column.textAt(row)).left(1000));
  }
  return {};
}

QVariant GridModel::headerData(int section, Qt::Orientation orientation, int role) const {
  if (orientation == Qt::Vertical) {
    if (role == Qt::TextAlignmentRole) return int{Qt::AlignRight | Qt::AlignVCenter};
    return role == Qt::DisplayRole ? qs(withCommas(firstRow_ + section + 1)) : QVariant();
  }
  if (section < 0 || section >= columnCount()) return {};
  const Column& column = table_->columns()[section];
  const QString label = qs(column.labels().variable);
  if (role == Qt::DisplayRole) return qs(column.name());
  if (role == kCaptionRole) return label.isEmpty() ? typeWord(column.type()) : label;
  if (role == Qt::TextAlignmentRole) return alignmentOf(column);
  if (role == Qt::ToolTipRole) {
    return tipText((qs(column.name()) + " (" + typeWord(column.type()) + ")\n" + label).trimmed());
  }
  return {};
}

}  // namespace kinscope::ui
