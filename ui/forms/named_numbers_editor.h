#pragma once

#include <QCheckBox>
#include <QGridLayout>

#include "core/options/list_options.h"
#include "ui/common/number_slider.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// A row per name, with a tick and a number. Unticked rows follow the last run's values, and moving
// or typing one ticks it.
class NamedNumbersEditor : public OptionEditor {
 public:
  explicit NamedNumbersEditor(const NamedNumbersOption& option);

  void display(const FormState& state) override;

 private:
  struct Entry {
    std::string name;
    QCheckBox* tick;
    NumberSlider* number;
    double shown = kMissing;
  };

  void rebuild(const std::vector<Keyword>& names);
  void set(const std::string& name, const TreeValue& value, bool dragging);

  const NamedNumbersOption& option_;
  Fields values_;
  std::vector<Entry> entries_;
  QGridLayout* grid_;
  QWidget* tickAll_;
};

}  // namespace kinscope::ui
