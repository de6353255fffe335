#include "ui/forms/scalar_editors.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QRegularExpression>

#include "core/base/error.h"
#include "ui/common/number_slider.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/forms/chip_field.h"

namespace kinscope::ui {
namespace {

// An editor that is one widget, and a function that shows the state in it.
class SimpleEditor : public OptionEditor {
 public:
  explicit SimpleEditor(QWidget* field) {
    makeRow(this, 6)->addWidget(field, 1);
    setFocusProxy(field);
  }
  void display(const FormState& state) override { shows(state); }
  bool hasOwnLabel() const override { return qobject_cast<QCheckBox*>(focusProxy()) != nullptr; }

  std::function<void(const FormState&)> shows;
};

const TreeValue& valueOr(const TreeValue& given, const TreeValue& fallback) {
  return given.isNull() ? fallback : given;
}

QComboBox* makeCombo() {
  auto* box = new QComboBox;
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->setMinimumContentsLength(6);
  box->setFocusPolicy(Qt::StrongFocus);  // not by the wheel, as the form scrolls past
  return box;
}

// Lists the keywords and picks `current`, which is listed too if it is none of them.
void showChoices(QComboBox& box, std::vector<Keyword> choices, const std::string& current) {
  std::vector<std::string> names = keywordNames(choices);
  const auto position = std::find(names.begin(), names.end(), current) - names.begin();
  if (position == std::ssize(names)) choices.push_back({current, current});
  bool same = box.count() == std::ssize(choices);
  for (int i = 0; same && i < box.count(); ++i) same = box.itemData(i) == qs(choices[i].name);
  if (!same) {
    box.clear();
    for (const Keyword& choice : choices) box.addItem(qs(choice.label), qs(choice.name));
  }
  box.setCurrentIndex(static_cast<int>(position));
}

SimpleEditor* comboEditor(QComboBox* box) {
  auto* editor = new SimpleEditor(box);
  QObject::connect(box, &QComboBox::activated, editor, [=] {
    const std::string name = box->currentData().toString().toStdString();
    emit editor->edited(name.empty() ? TreeValue() : TreeValue(name));
  });
  return editor;
}

// Calls `commit` when the user has finished changing the field.
void onEntry(QLineEdit* field, const std::function<void(const QString&)>& commit) {
  QObject::connect(field, &QLineEdit::editingFinished, field, [=] {
    if (!field->isModified()) return;
    field->setModified(false);
    commit(field->text().trimmed());
  });
}

void showText(QLineEdit& field, const QString& text) {
  if (field.isModified() || field.text() == text) return;
  field.setText(text);
  field.setCursorPosition(0);
}

// Text that is no number is kept as it is, so that the option's own error can name it.
TreeValue numberOrText(const QString& text, bool whole) {
  if (text.isEmpty()) return {};
  const std::optional<double> number = typedNumber(text, whole);
  return number ? TreeValue(*number) : TreeValue(text.toStdString());
}

// The number that the last run used for the option.
std::optional<double> usedNumber(const Option& option, const Report* report) {
  if (report == nullptr) return std::nullopt;
  for (const Slider& slider : report->sliders) {
    if (slider.option == option.name() && slider.entry.empty()) return slider.value;
  }
  for (const Value& value : report->values) {
    if (value.name == option.name()) return value.number;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Keyword> suggested(const Suggestions& suggest, const Inputs& inputs) {
  try {
    return suggest ? suggest(inputs) : std::vector<Keyword>();
  } catch (const Error&) {
    return {};
  }
}

OptionEditor* makeChoiceEditor(const ChoiceOptionBase& option) {
  QComboBox* box = makeCombo();
  SimpleEditor* editor = comboEditor(box);
  editor->shows = [box, &option](const FormState& state) {
    showChoices(*box, option.keywords(),
                valueOr(state.inputs.given(option), option.fallback()).display());
  };
  return editor;
}

OptionEditor* makeDataEditor(const DataOption& option) {
  QComboBox* box = makeCombo();
  SimpleEditor* editor = comboEditor(box);
  editor->shows = [box, &option](const FormState& state) {
    const std::string current = state.inputs.given(option).display();
    std::vector<Keyword> choices;
    if (option.spec().otherwise != nullptr) {
      choices.push_back({"", "The same data set"});
    } else if (!option.spec().required || current.empty()) {
      choices.push_back({"", option.spec().required ? "Choose…" : "None"});
    }
    for (const std::string& name : state.dataSets) choices.push_back({name, name});
    showChoices(*box, choices, current);
  };
  return editor;
}

OptionEditor* makeFlagEditor(const FlagOption& option) {
  auto* box = new QCheckBox(buttonText(qs(option.about().label)));
  auto* editor = new SimpleEditor(box);
  QObject::connect(box, &QCheckBox::clicked, editor, [=](bool on) { emit editor->edited(on); });
  editor->shows = [box, &option](const FormState& state) {
    box->setChecked(valueOr(state.inputs.given(option), option.fallback()) == true);
  };
  return editor;
}

OptionEditor* makeNumberEditor(const NumberOptionBase& option) {
  auto* field = new QLineEdit;
  auto* editor = new SimpleEditor(field);
  onEntry(field, [editor, &option](const QString& text) {
    emit editor->edited(numberOrText(text, option.isWhole()));
  });
  if (option.keywords().empty()) {
    editor->shows = [field, &option](const FormState& state) {
      showText(*field, qs(valueOr(state.inputs.given(option), option.fallback()).display()));
    };
    return editor;
  }

  QComboBox* rule = makeCombo();
  static_cast<QHBoxLayout*>(editor->layout())->insertWidget(0, rule, 3);
  editor->setFocusProxy(rule);
  QObject::connect(rule, &QComboBox::activated, editor, [=] {
    const std::string name = rule->currentData().toString().toStdString();
    emit editor->edited(name.empty() ? typedNumber(field->text()).value_or(1) : TreeValue(name));
  });
  editor->shows = [field, rule, &option](const FormState& state) {
    const TreeValue value = valueOr(state.inputs.given(option), option.fallback());
    std::vector<Keyword> choices = option.keywords();
    choices.push_back({"", "This number"});
    showChoices(*rule, choices, value.number() != nullptr ? "" : value.display());
    const std::optional<double> used = usedNumber(option, state.report);
    showText(*field, value.number() != nullptr ? qs(value.display())
                     : used                    ? QString::number(*used, 'g', 4)
                                               : "");
  };
  return editor;
}

OptionEditor* makeNumbersEditor(const NumbersOption& option) {
  auto* field = new QLineEdit;
  auto* editor = new SimpleEditor(field);
  const std::string fallback = option.fallback().display();
  field->setPlaceholderText(fallback.empty() ? "Optional numbers" : qs(fallback));
  onEntry(field, [editor](const QString& text) {
    TreeValue::List numbers;
    for (const QString& word : text.split(QRegularExpression(R"([\s,;]+)"), Qt::SkipEmptyParts)) {
      numbers.push_back(numberOrText(word, false));
    }
    emit editor->edited(numbers.empty() ? TreeValue() : numbers);
  });
  editor->shows = [field, &option](const FormState& state) {
    showText(*field, qs(state.inputs.given(option).display()));
  };
  return editor;
}

OptionEditor* makeTextEditor(const TextOption& option) {
  if (!option.suggestions()) {
    auto* field = new QLineEdit;
    auto* editor = new SimpleEditor(field);
    field->setPlaceholderText(qs(option.fallback().display()));
    onEntry(field, [editor](const QString& text) {
      emit editor->edited(text.isEmpty() ? TreeValue() : text.toStdString());
    });
    editor->shows = [field, &option](const FormState& state) {
      showText(*field, qs(state.inputs.given(option).display()));
    };
    return editor;
  }
  auto* chips = new ChipField(1);
  auto* editor = new SimpleEditor(chips);
  chips->setPrompt(option.fallback().isNull() ? "Type or choose" : qs(option.fallback().display()));
  QObject::connect(chips, &ChipField::changed, editor,
                   [editor](const std::vector<std::string>& names) {
                     emit editor->edited(names.empty() ? TreeValue() : names.front());
                   });
  editor->shows = [chips, &option](const FormState& state) {
    chips->display(state.inputs.given(option), suggested(option.suggestions(), state.inputs));
  };
  return editor;
}

OptionEditor* makeTextsEditor(const TextsOption& option) {
  auto* chips = new ChipField(1000);
  auto* editor = new SimpleEditor(chips);
  chips->setPrompt("Type or choose");
  QObject::connect(chips, &ChipField::changed, editor,
                   [editor](const std::vector<std::string>& names) {
                     emit editor->edited(names.empty() ? TreeValue() : TreeValue::listOf(names));
                   });
  editor->shows = [chips, &option](const FormState& state) {
    chips->display(valueOr(state.inputs.given(option), option.fallback()),
                   suggested(option.suggestions(), state.inputs));
  };
  return editor;
}

}  // namespace kinscope::ui
