#pragma once

#include <QTableView>

#include "core/report/report_table.h"

namespace kinscope::ui {

// A result table as a journal sets it: three rules, and numbers aligned on the decimal point. It is
// as tall as its rows, up to a screenful.
class TableView : public QTableView {
  Q_OBJECT

 public:
  TableView();

  // Its first so many rows.
  void display(const ReportTable& table, std::size_t rows);
  // Marks a row as the chosen one; -1 for none.
  void markRow(int row);

 signals:
  void rowChosen(int row);
  void copyRequested();

 protected:
  void keyPressEvent(QKeyEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;

 private:
  class Model;
  class Delegate;

  void fit();

  Model* model_;
  bool marking_ = false;
};

}  // namespace kinscope::ui
