#pragma once

#include <QLabel>
#include <QLineEdit>
#include <QListWidget>

#include "core/data/table.h"

namespace kinscope::ui {

// A data set's variables, to search and to drag into roles.
class VariableList : public QWidget {
  Q_OBJECT

 public:
  VariableList();

  // `target` is the label of the role that a double-click fills.
  void display(const std::string& dataName, const TablePtr& table, const QString& target);

 signals:
  void chosen(const std::vector<std::string>& names);

 private:
  void filter();

  TablePtr table_;
  QLineEdit* search_;
  QListWidget* list_;
  QLabel* hint_;
};

}  // namespace kinscope::ui
