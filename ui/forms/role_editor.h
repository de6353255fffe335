#pragma once

#include "core/options/data_options.h"
#include "ui/forms/chip_field.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// A role that variables go into: by drag, by a double-click in the list, or by typing.
class RoleEditor : public OptionEditor {
  Q_OBJECT

 public:
  explicit RoleEditor(const VariablesOption& option);

  void display(const FormState& state) override;

  const VariablesOption& option() const { return option_; }
  ChipField& field() const { return *field_; }
  bool isLacking() const;
  // The data set that its variables come from. The table is null until it is loaded.
  const std::string& dataName() const { return dataName_; }
  const TablePtr& table() const { return table_; }
  // Marks it as the role that a double-click fills.
  void setTarget(bool target);

 private:
  void addDummyAction(QMenu& menu, std::size_t index);

  const VariablesOption& option_;
  ChipField* field_;
  std::string dataName_;
  TablePtr table_;
  bool needed_ = false;
};

}  // namespace kinscope::ui
