#include "ui/data/step_form.h"

#include <QRegularExpression>

#include "ui/common/qt_text.h"
#include "ui/forms/option_editor.h"
#include "ui/forms/variable_list.h"

namespace kinscope::ui {

TableForm::TableForm(Context context) : context_(std::move(context)) {}

void TableForm::markError(std::optional<FormulaSpan> place) {
  if (formula_ != nullptr) formula_->markError(place);
}

void TableForm::addField(const About& about, QWidget* field) {
  field->setObjectName(qs(about.name));
  column_->addWidget(labelledField(qs(about.label), field, qs(about.help)));
}

QLineEdit* TableForm::addText(const About& about, const std::string& text) {
  auto* field = new QLineEdit(qs(text));
  addField(about, field);
  connect(field, &QLineEdit::textEdited, this, &TableForm::edited);
  return field;
}

QComboBox* TableForm::addChoice(const About& about, const QStringList& choices, int chosen) {
  auto* box = new QComboBox;
  box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  box->addItems(choices);
  box->setCurrentIndex(chosen);
  addField(about, box);
  connect(box, &QComboBox::activated, this, &TableForm::edited);
  return box;
}

QCheckBox* TableForm::addFlag(const About& about, bool checked) {
  auto* box = new QCheckBox(buttonText(qs(about.label)));
  box->setObjectName(qs(about.name));
  box->setChecked(checked);
  auto* row = new QWidget;
  auto* parts = makeColumn(row, 2);
  parts->addWidget(box);
  if (!about.help.empty()) parts->addWidget(makeLabel(qs(about.help), TextLook::Help));
  column_->addWidget(row);
  connect(box, &QCheckBox::toggled, this, &TableForm::edited);
  return box;
}

QComboBox* TableForm::addDataChoice(const About& about, const std::string& chosen) {
  QStringList names = qsList(context_.otherData);
  if (!chosen.empty() && !names.contains(qs(chosen))) names.append(qs(chosen));
  return addChoice(about, names,
                   static_cast<int>(chosen.empty() ? names.size() - 1 : names.indexOf(qs(chosen))));
}

void TableForm::joinLastFields() {
  auto* row = makeRow(nullptr, 10);
  for (const int back : {2, 1}) {
    QWidget* field = column_->itemAt(column_->count() - back)->widget();
    column_->removeWidget(field);
    field->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row->addWidget(field, 1, Qt::AlignTop);
  }
  column_->addLayout(row);
}

ChipField* TableForm::addColumns(const About& about, std::size_t most,
                                 const std::vector<std::string>& names) {
  auto* field = new ChipField(most);
  field->setPrompt("Type a column, or press ↓");
  showColumns(*field, names, context_.input);
  addField(about, field);
  return field;
}

void TableForm::showColumns(ChipField& field, const std::vector<std::string>& names,
                            const TablePtr& table) {
  field.isWrong = [table](const std::string& name) { return table && !table->find(name); };
  showChoices(field, names, table ? plainKeywords(table->names()) : std::vector<Keyword>());
}

void TableForm::showChoices(ChipField& field, const std::vector<std::string>& names,
                            const std::vector<Keyword>& choices) {
  field.display(TreeValue::listOf(names), choices);
  field.disconnect(this);
  connect(&field, &ChipField::changed, this,
          [this, &field, choices](const std::vector<std::string>& wanted) {
            field.display(TreeValue::listOf(wanted), choices);
            emit edited();
          });
}

FormulaEditor* TableForm::addFormula(const About& about, const std::string& formula) {
  formula_ = new FormulaEditor(*context_.input, formula);
  addField(about, formula_);
  QLabel* help = formula_->parentWidget()->findChildren<QLabel*>().last();
  help->setMinimumHeight(2 * help->fontMetrics().lineSpacing());
  help->setAlignment(Qt::AlignTop);
  connect(formula_, &FormulaEditor::edited, this, &TableForm::edited);
  connect(formula_, &FormulaEditor::hinted, help,
          [help, usual = help->text()](const QString& hint) {
            help->setText(hint.isEmpty() ? usual : hint);
          });
  return formula_;
}

void TableForm::addPalette() {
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

std::string TableForm::typedIn(const QLineEdit* field) {
  return field->text().trimmed().toStdString();
}

std::string TableForm::onlyName(const ChipField* field) {
  return field->names().empty() ? "" : field->names().front();
}

std::vector<std::string> TableForm::nameOr(const std::string& name,
                                           std::vector<std::string> guess) {
  return name.empty() ? std::move(guess) : std::vector{name};
}

std::vector<std::string> TableForm::firstLike(const std::vector<std::string>& names,
                                              const QString& pattern) {
  const QRegularExpression expression(pattern, QRegularExpression::CaseInsensitiveOption);
  for (const std::string& name : names) {
    if (expression.match(qs(name)).hasMatch()) return {name};
  }
  return {};
}

std::vector<std::string> TableForm::guess(const QString& pattern) const {
  return firstLike(context_.input->names(), pattern);
}

}  // namespace kinscope::ui
