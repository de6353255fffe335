#include "ui/data/parameters_panel.h"

#include <QDialog>
#include <QFormLayout>

#include "core/formula/formula.h"
#include "ui/common/qt_text.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

ParametersPanel::ParametersPanel(Document& document) : document_(document) {
  QPushButton* add = makeButton("Add parameter…", ButtonLook::Quiet, "plus");
  add->setObjectName("addParameter");
  auto* content = new QWidget;
  auto* parts = makeColumn(content, 6);
  parts->addWidget(makeLabel(
      "Named numbers for formulas, as in age <= last_age. An analysis can repeat over one.",
      TextLook::Help));
  parts->addLayout(rows_);
  parts->addWidget(add, 0, Qt::AlignLeft);
  fold_ = new Fold("Parameters", content, false);
  fold_->header()->setObjectName("parameters");
  makeColumn(this, 0)->addWidget(fold_);
  connect(add, &QPushButton::clicked, this, &ParametersPanel::askForParameter);
}

void ParametersPanel::display(const DataSet& data) {
  if (std::exchange(shown_, data.name) != data.name)
    fold_->header()->setChecked(!data.parameters.empty());
  decltype(keys_) keys;
  for (const auto& [name, value] : data.parameters)
    keys.emplace_back(name, settings_.of(name, value).whole);
  if (std::exchange(keys_, keys) != keys) {
    clearLayout(rows_);
    sliders_.clear();
    for (const auto& entry : data.parameters) addRow(entry.first);
    restoreTabOrder(*parentWidget());
  }
  auto slider = sliders_.begin();
  for (const auto& [name, value] : data.parameters)
    (*slider++)->display(settings_.of(name, value).slider);
}

void ParametersPanel::addRow(const std::string& name) {
  auto* slider = new NumberSlider(keys_[sliders_.size()].second);
  slider->setObjectName("parameter " + qs(name));
  sliders_.push_back(slider);
  QToolButton* remove = makeIconButton("close", "Remove " + qs(name));
  auto* heading = makeRow(nullptr, 0);
  heading->addWidget(makeLabel(qs(name), TextLook::Strong), 1);
  heading->addWidget(remove);
  auto* row = new QWidget;
  auto* column = makeColumn(row, 0);
  column->addLayout(heading);
  column->addWidget(slider);
  rows_->addWidget(row);
  connect(slider, &NumberSlider::moved, this, [this, name](double value) {
    change(
        "Change " + qs(name), [&](FormulaParameters& all) { all[name] = value; }, qs(name));
  });
  connect(slider, &NumberSlider::settled, &document_, &Document::endGesture);
  connect(remove, &QToolButton::clicked, this, [this, name] {
    change("Remove " + qs(name), [&](FormulaParameters& all) { all.erase(name); });
  });
}

void ParametersPanel::askForParameter() {
  QDialog dialog(this);
  dialog.setObjectName("parameterDialog");
  dialog.setWindowTitle("Add parameter");
  auto* name = new QLineEdit;
  auto* value = new QLineEdit;
  name->setObjectName("name");
  name->setPlaceholderText("One word, such as last_age");
  name->setMinimumWidth(230);
  value->setObjectName("value");
  value->setPlaceholderText("A number");
  auto* buttons = makeDialogButtons(dialog, QDialogButtonBox::Cancel);
  QPushButton* add = buttons->addButton("Add", QDialogButtonBox::AcceptRole);
  add->setDefault(true);
  auto* form = new QFormLayout(&dialog);
  form->addRow("&Name", name);
  form->addRow("&Value", value);
  form->addRow(buttons);
  const auto word = [name] { return name->text().trimmed().toStdString(); };
  const auto check = [&] {
    add->setEnabled(!word().empty() && formulaName(word()) == word() && typedNumber(value->text()));
  };
  for (QLineEdit* field : {name, value}) connect(field, &QLineEdit::textChanged, &dialog, check);
  check();
  if (dialog.exec() != QDialog::Accepted) return;
  change("Add parameter",
         [&](FormulaParameters& all) { all[word()] = typedNumber(value->text()).value_or(0); });
}

void ParametersPanel::change(const QString& description,
                             const std::function<void(FormulaParameters&)>& edit,
                             const QString& gesture) {
  if (document_.project().findData(shown_) == nullptr) return;
  document_.change(
      description, [&](Project& project) { edit(project.findData(shown_)->parameters); }, gesture);
}

}  // namespace kinscope::ui
