#pragma once

#include <QAbstractTableModel>

#include "core/data/table.h"

namespace kinscope::ui {

// A table for a QTableView. It formats only the cells that are on screen, and copies nothing. A
// view takes time and memory for each row, so a long table is shown a page at a time.
class GridModel : public QAbstractTableModel {
 public:
  static constexpr std::size_t kPageRows = 100'000;
  // Of a column's header: its label, or else its type.
  static constexpr int kCaptionRole = Qt::AccessibleDescriptionRole;

  using QAbstractTableModel::QAbstractTableModel;

  // The first `marked` columns are tinted. True if the names differ from the last table's.
  bool setTable(TablePtr table, int marked = 0);
  const TablePtr& table() const { return table_; }
  void showPageOf(std::size_t row);
  std::size_t firstRow() const { return firstRow_; }

  int rowCount(const QModelIndex& parent = {}) const override;
  int columnCount(const QModelIndex& parent = {}) const override;
  QVariant data(const QModelIndex& index, int role) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

 private:
  QString cellText(int column, std::size_t row) const;

  TablePtr table_;
  int marked_ = 0;
  std::size_t firstRow_ = 0;
  mutable std::vector<int> decimals_;  // that line up each column's numbers; -1 until it is shown
};

// "number", "text" or "date".
QString typeWord(ColumnType type);

}  // namespace kinscope::ui
