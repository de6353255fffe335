#pragma once

#include <QLabel>
#include <QLineEdit>
#include <QListWidget>

#include "core/options/data_options.h"
#include "ui/common/widgets.h"
#include "ui/forms/term_buttons.h"

namespace kinscope::ui {

// A data set's variables, to search and to drag into roles.
class VariableList : public QWidget {
  Q_OBJECT

 public:
  VariableList();

  // `target` is the label of what a double-click fills. If it is a role, `accepts` says which terms
  // it takes.
  void display(const std::string& dataName, const TablePtr& table, const QString& target,
               std::optional<Accepts> accepts = {});
  // At which it would show every variable.
  int wholeHeight() const;

 signals:
  void chosen(const std::vector<std::string>& names);

 private:
  class Names;

  void filter();
  void showTerms();

  TablePtr table_;
  QLineEdit* search_;
  Names* list_;
  QLabel* hint_ = makeLabel({}, TextLook::Help);
  TermButtons* terms_ = new TermButtons;
  Accepts accepts_ = Accepts::Numbers;
};

}  // namespace kinscope::ui
