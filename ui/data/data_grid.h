#pragma once

#include <QLineEdit>
#include <QStringListModel>
#include <QTableView>

#include "ui/common/widgets.h"
#include "ui/data/grid_model.h"

namespace kinscope::ui {

// A table's cells, to look at and to copy.
class DataGrid : public QTableView {
  Q_OBJECT

 public:
  DataGrid();

  // The first `marked` columns are tinted.
  void display(TablePtr table, int marked = 0);
  const GridModel& cells() const { return model_; }
  void goToRow(std::size_t row);
  void goToColumn(const std::string& name);

 signals:
  // Another table, or another page of it.
  void shown();

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  int widthFor(int column) const;
  void copySelection();

  GridModel model_;
};

// Takes a grid to a row or a column, and turns the pages of a long table.
class GridLocator : public QWidget {
 public:
  explicit GridLocator(DataGrid& grid);

 private:
  void go();
  void follow();

  DataGrid& grid_;
  QLineEdit* target_ = new QLineEdit;
  QLabel* range_ = makeLabel({}, TextLook::Section);
  QPushButton* previous_ = makeButton("Previous", ButtonLook::Quiet);
  QPushButton* next_ = makeButton("Next", ButtonLook::Quiet);
  QStringListModel names_;
};

}  // namespace kinscope::ui
