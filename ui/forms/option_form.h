#pragma once

#include <vector>

#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// The form of a set of declared options: the essentials first, then each section folded away.
class OptionForm : public QWidget {
  Q_OBJECT

 public:
  explicit OptionForm(const OptionSet& options);

  void display(const FormState& state);

 signals:
  void edited(const Option& option, const TreeValue& value, bool dragging);
  void settled();

 private:
  struct Field {
    const Option* option;
    OptionEditor* editor;
    QWidget* row;
    QWidget* fold;  // null for an essential
  };

  QWidget* makeField(const Option& option, QWidget* fold);

  std::vector<Field> fields_;
};

// Makes Tab follow the layouts of the form around `inside`, after widgets were added to it.
void restoreTabOrder(QWidget& inside);
// Makes Tab go from `first` through the layouts of `then`.
void continueTabOrder(QWidget* first, const QWidget& then);

}  // namespace kinscope::ui
