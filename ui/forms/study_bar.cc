#include "ui/forms/study_bar.h"

#include <QRegularExpression>
#include <set>

#include "core/base/error.h"
#include "core/formula/formula.h"
#include "core/options/data_options.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/forms/varied_values.h"

namespace kinscope::ui {
namespace {

// Completes the name at the end of a formula, from its second letter on.
class NameCompleter : public QCompleter {
 public:
  NameCompleter(QAbstractItemModel* names, QLineEdit* field)
      : QCompleter(names, field), field_(field) {
    setCaseSensitivity(Qt::CaseInsensitive);
    field->setCompleter(this);
  }

  QStringList splitPath(const QString& text) const override {
    const QString name = text.mid(nameStart(text));
    return {name.size() < 2 || text.count('"') % 2 == 1 ? QString(QChar::LineFeed) : name};
  }
  QString pathFromIndex(const QModelIndex& index) const override {
    return field_->text().left(nameStart(field_->text())) + index.data().toString();
  }

 private:
  static qsizetype nameStart(const QString& text) {
    static const QRegularExpression other(R"([^\w.`])",
                                          QRegularExpression::UseUnicodePropertiesOption);
    return text.lastIndexOf(other) + 1;
  }

  QLineEdit* field_;
};

QWidget* labelled(QWidget* field, const char* name, const QString& label, const QString& help) {
  field->setObjectName(name);
  field->setToolTip(help);
  QWidget* focused = field->focusProxy() != nullptr ? field->focusProxy() : field;
  focused->setAccessibleName(label);
  focused->setAccessibleDescription(help);
  auto* box = new QWidget;
  box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* column = makeColumn(box, 1);
  column->addWidget(makeLabel(label, TextLook::Help));
  column->addWidget(field);
  column->addStretch();
  return box;
}

std::vector<TablePtr> loadedTables(const Analysis& analysis, const Inputs& inputs) {
  std::vector<TablePtr> tables;
  for (const Option* option : analysis.options().all()) {
    const auto* data = dynamic_cast<const DataOption*>(option);
    try {
      if (data != nullptr && inputs.has(*data))
        tables.push_back(inputs.dataSet(data->dataName(inputs)));
    } catch (const Error&) {
      continue;  // not loaded yet; the results area says why
    }
  }
  return tables;
}

}  // namespace

StudyBar::StudyBar()
    : whereBox_(labelled(where_, "where", "Only rows where",
                         "A condition, such as age < 50 & city == \"yes\".")),
      splitBox_(labelled(split_, "split", "Separately for",
                         "One run for each group, with a comparison and a test.")) {
  where_->setPlaceholderText("All rows");
  where_->setClearButtonEnabled(true);
  new NameCompleter(&columns_, where_);
  split_->setPrompt("No groups");
  vary_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  vary_->setMaxVisibleItems(20);
  vary_->setMaximumWidth(340);
  values_->setObjectName("variedValues");
  values_->focusProxy()->setAccessibleName("Values to repeat over");
  auto* row = makeRow(nullptr, 10);
  row->addWidget(whereBox_, 4);
  row->addWidget(splitBox_, 3);
  row->addWidget(
      labelled(vary_, "vary", "Repeat over", "One run for each value of an option or a parameter."),
      3);
  auto* column = makeColumn(this, 4);
  column->addLayout(row);
  column->addWidget(values_);

  const auto commitWhere = [this] {
    Study study = study_;
    study.where = where_->text().trimmed().toStdString();
    where_->setModified(false);
    if (study != study_) emit edited("the rows", study);
  };
  connect(where_, &QLineEdit::editingFinished, this, commitWhere);
  connect(where_, &QLineEdit::textEdited, this, [commitWhere](const QString& text) {
    if (text.isEmpty()) commitWhere();
  });
  connect(split_, &ChipField::changed, this, [this](const std::vector<std::string>& names) {
    Study study = study_;
    study.split = names;
    emit edited("the groups", study);
  });
  connect(vary_, &QComboBox::activated, this, &StudyBar::chooseRepeatable);
  connect(values_, &ChipField::changed, this, &StudyBar::setValues);
}

void StudyBar::display(const Analysis& analysis, const Study& study, const FormState& state,
                       const FormulaParameters& parameters) {
  const bool otherWhere = std::exchange(study_, study).where != study.where;
  // A key that has no meaning here is still shown, so that it can be cleared.
  const bool subgroups = analysis.description().takes.subgroups;
  whereBox_->setVisible(subgroups || !study.where.empty());
  splitBox_->setVisible(subgroups || !study.split.empty());
  if (otherWhere || !where_->hasFocus()) where_->setText(qs(study.where));

  std::vector<std::string> columns;
  std::set<std::string> seen;
  QStringList spellings;
  for (const TablePtr& table : loadedTables(analysis, state.inputs)) {
    for (const Column& column : table->columns()) {
      if (!seen.insert(column.name()).second) continue;
      columns.push_back(column.name());
      spellings << qs(formulaName(column.name()));
    }
  }
  if (spellings != columns_.stringList()) columns_.setStringList(spellings);
  split_->display(TreeValue::listOf(study.split), plainKeywords(columns));
  listRepeatables(analysis, state, parameters);
  showVariation();
}

void StudyBar::listRepeatables(const Analysis& analysis, const FormState& state,
                               const FormulaParameters& parameters) {
  repeatables_.clear();
  for (const auto& [name, value] : parameters) {
    repeatables_.push_back({{Variation::Of::Parameter, name, {value}}, qs(name + " (parameter)")});
  }
  for (const Option* option : analysis.options().all()) {
    const bool current = study_.vary && study_.vary->name == option->name();
    if (!current && (!canRepeatOver(*option) || !option->applies(state.inputs))) continue;
    repeatables_.push_back(
        {{Variation::Of::Option, option->name(), startingValues(*option, state.inputs)},
         qs(option->about().label),
         option,
         current ? valueChoices(*option, state) : std::vector<Keyword>()});
  }
  if (study_.vary && varied() == nullptr)
    repeatables_.push_back({*study_.vary, qs(study_.vary->name)});
}

const StudyBar::Repeatable* StudyBar::varied() const {
  for (const Repeatable& repeatable : repeatables_) {
    if (study_.vary && repeatable.start.of == study_.vary->of &&
        repeatable.start.name == study_.vary->name) {
      return &repeatable;
    }
  }
  return nullptr;
}

void StudyBar::showVariation() {
  QStringList labels = {"Nothing"}, shown;
  for (const Repeatable& repeatable : repeatables_) labels << repeatable.label;
  for (int i = 0; i < vary_->count(); ++i) shown << vary_->itemText(i);
  if (labels != shown) {
    vary_->clear();
    vary_->addItems(labels);
  }
  const Repeatable* repeatable = varied();
  vary_->setCurrentIndex(
      repeatable == nullptr ? 0 : static_cast<int>(repeatable - repeatables_.data()) + 1);
  values_->setVisible(repeatable != nullptr);
  if (repeatable == nullptr || !study_.vary) return;
  std::vector<std::string> texts;
  for (const TreeValue& value : study_.vary->values) texts.push_back(variantLabel(value));
  const QString hint = valuesHint(repeatable->option);
  values_->setPrompt(hint);
  values_->setToolTip(hint);
  values_->display(TreeValue::listOf(texts), repeatable->choices);
}

void StudyBar::chooseRepeatable(int index) {
  Study study = study_;
  study.vary.reset();
  if (index > 0) study.vary = repeatables_.at(index - 1).start;
  if (index > 0 && varied() == &repeatables_[index - 1]) return;
  emit edited("what is repeated", study);
  if (index > 0) values_->setFocus();
}

void StudyBar::setValues(const std::vector<std::string>& texts) {
  const Repeatable* repeatable = varied();
  Study study = study_;
  if (repeatable == nullptr || !study.vary) return;
  const TreeValue::List old = std::exchange(study.vary->values, {});
  for (const std::string& text : texts) {
    const auto known = std::ranges::find(old, text, variantLabel);
    for (const TreeValue& value :
         known != old.end() ? TreeValue::List{*known} : valuesIn(text, repeatable->option)) {
      if (std::ranges::count(study.vary->values, value) == 0) study.vary->values.push_back(value);
    }
  }
  emit edited("the repeated values", study);
}

}  // namespace kinscope::ui
