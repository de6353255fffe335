#include "ui/data/grid_model.h"

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

int alignmentOf(const Column& column) {
  return (column.type() == ColumnType::Numeric ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter;
}

QString gridText(const Column& column, std::size_t row) {
  if (column.missingAt(row)) return "·";
  if (column.type() != ColumnType::Numeric) return qs(column.textAt(row));
  const double value = column.numbers()[row];
  const auto label = column.labels().values.find(value);
  if (label != column.labels().values.end()) return qs(label->second);
  return std::abs(value) < 1e7 ? QString::number(value, 'g', 9) : qs(column.textAt(row));
}

}  // namespace

void GridModel::setTable(TablePtr table) {
  if (table == table_) return;
  beginResetModel();
  table_ = std::move(table);
  endResetModel();
}

int GridModel::rowCount(const QModelIndex&) const {
  return table_ ? static_cast<int>(table_->rows()) : 0;
}

int GridModel::columnCount(const QModelIndex&) const {
  return table_ ? static_cast<int>(table_->columns().size()) : 0;
}

QVariant GridModel::data(const QModelIndex& index, int role) const {
  const Column& column = table_->columns()[index.column()];
  if (role == Qt::DisplayRole) return gridText(column, index.row());
  if (role == Qt::TextAlignmentRole) return alignmentOf(column);
  if (role == Qt::ToolTipRole) {
    return column.missingAt(index.row()) ? "Missing" : tipText(qs(column.textAt(index.row())));
  }
  return {};
}

QVariant GridModel::headerData(int section, Qt::Orientation orientation, int role) const {
  if (orientation == Qt::Vertical) return role == Qt::DisplayRole ? section + 1 : QVariant();
  const Column& column = table_->columns()[section];
  if (role == Qt::DisplayRole) return qs(column.name());
  if (role == Qt::ToolTipRole) return tipText(qs(column.title()));
  if (role == Qt::TextAlignmentRole) return alignmentOf(column);
  return {};
}

}  // namespace kinscope::ui
