#include "ui/data/step_form.h"

#include "ui/common/qt_text.h"
#include "ui/data/preview_dialog.h"
#include "ui/forms/variable_list.h"

namespace kinscope::ui {

StepForm::StepForm(Context context) : context_(std::move(context)) {}

void StepForm::markError(std::optional<FormulaSpan> place) {
  if (formula_ != nullptr) formula_->markError(place);
}

void StepForm::addField(const About& about, QWidget* field) {
  field->setObjectName(qs(about.name));
  column_->addWidget(labelledField(qs(about.label), field, qs(about.help)));
}

QLineEdit* StepForm::addText(const About& about, const std::string& text) {
  auto* field = new QLineEdit(qs(text));
  addField(about, field);
  connect(field, &QLineEdit::textEdited, this, &StepForm::edited);
  return field;
}

QComboBox* StepForm::addChoice(const About& about, const QStringList& choices, int chosen) {
  auto* box = new QComboBox;
  box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  box->addItems(choices);
  box->setCurrentIndex(chosen);
  addField(about, box);
  connect(box, &QComboBox::activated, this, &StepForm::edited);
  return box;
}

ChipField* StepForm::addColumns(const About& about, std::size_t most,
                                const std::vector<std::string>& names) {
  auto* field = new ChipField(most);
  field->setPrompt("Type a column, or press ↓");
  showColumns(*field, names, context_.input);
  addField(about, field);
  return field;
}

void StepForm::showColumns(ChipField& field, const std::vector<std::string>& names,
                           const TablePtr& table) {
  std::vector<Keyword> choices;
  if (table) {
    for (const Column& column : table->columns()) choices.push_back({column.name(), column.name()});
  }
  field.isWrong = [table](const std::string& name) { return table && !table->find(name); };
  field.display(TreeValue::listOf(names), choices);
  field.disconnect(this);
  connect(&field, &ChipField::changed, this,
          [this, &field, choices](const std::vector<std::string>& wanted) {
            field.display(TreeValue::listOf(wanted), choices);
            emit edited();
          });
}

FormulaEditor* StepForm::addFormula(const About& about, const std::string& formula) {
  formula_ = new FormulaEditor(*context_.input, formula);
  addField(about, formula_);
  QLabel* help = formula_->parentWidget()->findChildren<QLabel*>().last();
  help->setMinimumHeight(2 * help->fontMetrics().lineSpacing());
  help->setAlignment(Qt::AlignTop);
  connect(formula_, &FormulaEditor::edited, this, &StepForm::edited);
  connect(formula_, &FormulaEditor::hinted, help,
          [help, usual = help->text()](const QString& hint) {
            help->setText(hint.isEmpty() ? usual : hint);
          });
  return formula_;
}

void StepForm::addPalette() {
  auto* variables = new VariableList;
  variables->display("this data set", context_.input, "the formula");
  variables->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
  variables->setMinimumHeight(140);
  connect(variables, &VariableList::chosen, formula_, &FormulaEditor::insertNames);

  QPushButton* functions = makeButton("Insert a &function", ButtonLook::Normal, "function");
  functions->setObjectName("functions");
  connect(functions, &QPushButton::clicked, formula_, &FormulaEditor::offerFunctions);
  column_->addWidget(variables, 1);
  column_->addWidget(functions);
}

}  // namespace kinscope::ui
