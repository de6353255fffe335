#pragma once

#include <QAbstractTableModel>

#include "core/data/table.h"

namespace kinscope::ui {

// A table for a QTableView. It formats only the cells that are on screen, and copies nothing.
class GridModel : public QAbstractTableModel {
 public:
  using QAbstractTableModel::QAbstractTableModel;

  void setTable(TablePtr table);
  const TablePtr& table() const { return table_; }

  int rowCount(const QModelIndex& parent = {}) const override;
  int columnCount(const QModelIndex& parent = {}) const override;
  QVariant data(const QModelIndex& index, int role) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

 private:
  TablePtr table_;
};

}  // namespace kinscope::ui
