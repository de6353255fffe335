#include "ui/forms/named_numbers_editor.h"

#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/forms/option_form.h"
#include "ui/forms/scalar_editors.h"

namespace kinscope::ui {

NamedNumbersEditor::NamedNumbersEditor(const NamedNumbersOption& option)
    : option_(option), grid_(new QGridLayout) {
  grid_->setVerticalSpacing(2);
  grid_->setHorizontalSpacing(6);
  grid_->setColumnStretch(1, 1);
  QPushButton* all = makeButton("Tick all", ButtonLook::Quiet);
  QPushButton* none = makeButton("Clear", ButtonLook::Quiet);
  tickAll_ = all;
  connect(all, &QPushButton::clicked, this, [this] {
    Fields values = values_;
    for (const Entry& entry : entries_) {
      if (!isMissing(entry.shown)) values.set(entry.name, entry.shown);
    }
    emit edited(values);
  });
  connect(none, &QPushButton::clicked, this, [this] { emit edited({}); });
  auto* buttons = makeRow(nullptr, 4);
  buttons->addStretch();
  buttons->addWidget(all);
  buttons->addWidget(none);
  auto* column = makeColumn(this, 2);
  column->addLayout(grid_);
  column->addLayout(buttons);
}

void NamedNumbersEditor::display(const FormState& state) {
  values_ = fieldsIn(state.inputs.given(option_));
  std::vector<Keyword> names =
      suggested([this](const Inputs& inputs) { return option_.names(inputs); }, state.inputs);
  // A name that does not belong, as after a change of model, is listed so that it can be unticked.
  for (const auto& entry : values_.entries()) {
    if (std::none_of(names.begin(), names.end(),
                     [&](auto& known) { return known.name == entry.name; })) {
      names.push_back({entry.name, entry.name + " (?)"});
    }
  }
  if (!std::equal(
          names.begin(), names.end(), entries_.begin(), entries_.end(),
          [](const Keyword& name, const Entry& entry) { return name.name == entry.name; })) {
    rebuild(names);
  }

  bool anySlider = false;
  for (Entry& entry : entries_) {
    Slider setting{.label = entry.name, .value = kMissing, .max = 0};
    for (const Slider& slider : state.report ? state.report->sliders : std::vector<Slider>()) {
      if (slider.option == option_.name() && slider.entry == entry.name) setting = slider;
    }
    anySlider = anySlider || setting.max > setting.min;
    const double* fixed = values_[entry.name].number();
    if (fixed != nullptr) setting.value = *fixed;
    entry.shown = setting.value;
    entry.tick->setChecked(!values_[entry.name].isNull());
    entry.number->display(setting);
  }
  tickAll_->setVisible(anySlider);
}

void NamedNumbersEditor::rebuild(const std::vector<Keyword>& names) {
  clearLayout(grid_);
  entries_.clear();
  for (const Keyword& name : names) {
    const int row = static_cast<int>(entries_.size());
    auto* tick =
        new QCheckBox(buttonText(fontMetrics().elidedText(qs(name.label), Qt::ElideRight, 110)));
    tick->setToolTip(
        tipText(qs(name.label == name.name ? name.name : name.label + "\n" + name.name)));
    auto* number = new NumberSlider;
    number->setObjectName(qs(name.name));
    entries_.push_back({name.name, tick, number});
    grid_->addWidget(tick, row, 0);
    grid_->addWidget(number, row, 1);
    connect(tick, &QCheckBox::clicked, this, [this, row](bool on) {
      const Entry entry = entries_[row];
      set(entry.name, on ? TreeValue(isMissing(entry.shown) ? 0 : entry.shown) : TreeValue(),
          false);
    });
    connect(number, &NumberSlider::moved, this,
            [this, key = name.name](double value) { set(key, value, true); });
    connect(number, &NumberSlider::settled, this, &OptionEditor::settled);
  }
  restoreTabOrder(*this);
}

void NamedNumbersEditor::set(const std::string& name, const TreeValue& value, bool dragging) {
  Fields values = values_;
  values.set(name, value);
  emit edited(values.empty() ? TreeValue() : values, dragging);
}

}  // namespace kinscope::ui
