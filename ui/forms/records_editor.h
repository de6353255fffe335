#pragma once

#include <QBoxLayout>

#include "core/options/list_options.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

// A small form for each record, and a button that adds one.
class RecordsEditor : public OptionEditor {
 public:
  explicit RecordsEditor(const RecordsOptionBase& option);

  void display(const FormState& state) override;

 private:
  void addCard();
  void announce(const TreeValue::List& records, bool dragging = false);

  const RecordsOptionBase& option_;
  TreeValue::List records_;
  std::vector<OptionForm*> forms_;
  QVBoxLayout* cards_;
};

}  // namespace kinscope::ui
