#pragma once

#include <QAbstractTableModel>

#include "core/data/table.h"
#include "core/prepare/column_profile.h"

namespace kinscope::ui {

// A row for each column of a table.
class VariablesModel : public QAbstractTableModel {
 public:
  enum Field { Name, Label, Type, Distribution, Values, Missing, FieldCount };
  static constexpr int kBarsRole = Qt::UserRole;  // a QList<double>
  static constexpr int kSearchRole = Qt::UserRole + 1;

  void setTable(TablePtr table);
  const TablePtr& table() const { return table_; }
  // One for each column. Until then, only what needs no pass over the rows is shown.
  void setProfiles(std::vector<ColumnProfile> profiles);

  int rowCount(const QModelIndex& parent = {}) const override;
  int columnCount(const QModelIndex& parent = {}) const override;
  QVariant data(const QModelIndex& index, int role) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

 private:
  QString text(int row, int field) const;

  TablePtr table_;
  std::vector<ColumnProfile> profiles_;
};

}  // namespace kinscope::ui
