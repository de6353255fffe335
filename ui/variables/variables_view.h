#pragma once

#include <QSortFilterProxyModel>
#include <QTableView>

#include "ui/data/step_actions.h"
#include "ui/variables/variables_model.h"

namespace kinscope::ui {

// All the columns of a table, each with a small histogram and its share missing. Enter edits one,
// Delete drops those that are selected, and the context menu is that of a column's header.
class VariablesView : public QWidget {
 public:
  VariablesView(Worker& worker, StepActions& actions);

  // The rows are gone through on another thread, and only while the view is showing.
  void display(TablePtr table);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void profile();
  std::vector<std::string> selectedNames() const;
  void edit(const QModelIndex& cell);

  StepActions& actions_;
  TablePtr wanted_;
  VariablesModel model_;
  QSortFilterProxyModel found_;
  QTableView* list_ = new QTableView;
  Previewer background_;
};

}  // namespace kinscope::ui
