// The forms of the steps that compute, filter and combine.

#include <QRegularExpression>

#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/data/reshape_forms.h"
#include "ui/variables/column_forms.h"

namespace kinscope::ui {
namespace {

class ComputeForm : public StepForm {
 public:
  ComputeForm(const ComputedColumn& step, const Context& context)
      : StepForm(context),
        name_(addText({"name", "Name", "An existing column of this name is replaced."}, step.name)),
        editor_(
            addFormula({"formula", "Formula", "Such as ln(income), or percentile(income, cohort)."},
                       step.formula)),
        label_(addText({"label", "Label"}, step.label)) {
    label_->setPlaceholderText("Optional: shown in tables and on axes");
    addPalette();
    setFocusProxy(step.name.empty() ? static_cast<QWidget*>(name_) : editor_);
  }

  Step step() const override {
    return ComputedColumn{typedIn(name_), editor_->formula(), typedIn(label_)};
  }

  std::string prompt() const override {
    if (!trimmed(editor_->formula()).empty()) return {};
    return typedIn(name_).empty() ? "Type a name and a formula." : "Type a formula.";
  }

 private:
  QLineEdit* name_;
  FormulaEditor* editor_;
  QLineEdit* label_;
};

class FilterForm : public StepForm {
 public:
  FilterForm(const RowFilter& step, const Context& context)
      : StepForm(context),
        editor_(
            addFormula({"formula", "Keep the rows where",
                        "Such as age >= 30 & region != \"abroad\". A row in which it is missing "
                        "is dropped."},
                       step.formula)) {
    addPalette();
    setFocusProxy(editor_);
  }

  Step step() const override { return RowFilter{editor_->formula()}; }

  std::string prompt() const override {
    return trimmed(editor_->formula()).empty() ? "Type a condition." : "";
  }

 private:
  FormulaEditor* editor_;
};

// A form whose first field is another data set.
class CombiningForm : public StepForm {
 protected:
  CombiningForm(const About& about, const std::string& other, const Context& context)
      : StepForm(context), data_(addDataChoice(about, other)) {
    setFocusProxy(data_);
  }

  std::string otherName() const { return data_->currentText().toStdString(); }

 private:
  QComboBox* data_;
};

class MergeForm : public CombiningForm {
 public:
  MergeForm(const MergeOptions& step, const Context& context)
      : CombiningForm({"data", "Add columns from"}, step.otherName, context),
        keys_(addColumns({"keys", "Key", "The columns in which matching rows agree."}, kAnyCount,
                         step.keys)),
        otherKeys_(addColumns({"otherKeys", "Key in the other data set"}, kAnyCount, {})),
        match_(addChoice({"match", "Match", "The key must be unique in the other data set."},
                         {"Many rows here to one there", "One to one"},
                         static_cast<int>(step.match))),
        keep_(addChoice(
            {"keep", "Keep"},
            {"All rows of this data set", "Only the rows that match", "All rows of both data sets"},
            static_cast<int>(step.keep))),
        columns_(addColumns({"columns", "Columns to add"}, kAnyCount, {})) {
    otherKeys_->setPrompt("The same names");
    columns_->setPrompt("All");
    showColumns(*otherKeys_, step.otherKeys, nullptr);
    showColumns(*columns_, step.columns, nullptr);
    column_->addStretch();
  }

  Step step() const override {
    return MergeOptions{otherName(),
                        keys_->names(),
                        otherKeys_->names(),
                        static_cast<MergeOptions::Match>(match_->currentIndex()),
                        static_cast<MergeOptions::Keep>(keep_->currentIndex()),
                        columns_->names()};
  }

  void setOther(const TablePtr& other) override {
    if (std::exchange(other_, other) == other) return;
    for (ChipField* field : {otherKeys_, columns_}) {
      showColumns(*field, std::vector(field->names()), other);
    }
    if (!other || keys_->names() != guessed_) return;
    std::vector<std::string> shared = context_.input->names();
    std::erase_if(shared, [&](const std::string& name) { return other->find(name) == nullptr; });
    guessed_ = shared.size() == 1 ? shared : firstLike(shared, "(id|key|code|nr)$");
    if (guessed_ == keys_->names()) return;
    showColumns(*keys_, guessed_, context_.input);
    emit edited();
  }

 private:
  ChipField* keys_;
  ChipField* otherKeys_;
  QComboBox* match_;
  QComboBox* keep_;
  ChipField* columns_;
  TablePtr other_;
  std::vector<std::string> guessed_;
};

class AppendForm : public CombiningForm {
 public:
  AppendForm(const AppendOptions& step, const Context& context)
      : CombiningForm({"data", "Add the rows of", "Columns are matched by their names."},
                      step.otherName, context),
        marker_(addText({"marker", "Marker", "A new column: 1 in the added rows, 0 in the others."},
                        step.marker)) {
    marker_->setPlaceholderText("Optional");
    column_->addStretch();
  }

  Step step() const override { return AppendOptions{otherName(), typedIn(marker_)}; }

 private:
  QLineEdit* marker_;
};

class LookUpForm : public StepForm {
 public:
  LookUpForm(const LookUpOptions& step, const Context& context) : StepForm(context) {
    const std::vector<std::string> father = guess(kFatherIdPattern);
    std::vector<std::string> parents = guess(kMotherIdPattern);
    parents.insert(parents.begin(), father.begin(), father.end());

    id_ = addColumns({"id", "Each person's own id"}, 1, nameOr(step.id, guess(kOwnIdPattern)));
    relative_ = addColumns({"relative", "The relative's id", "An empty id, or 0, is unknown."}, 1,
                           nameOr(step.relative, father));
    take_ = addChoice(
        {"take", "Take the values of", "A father's brother gives an uncle."},
        {"The relative", "The relative's first sibling", "The relative's siblings, as a mean"},
        static_cast<int>(step.take));
    parents_ = addColumns({"parents", "Siblings have the same"}, kAnyCount,
                          step.parents.empty() ? parents : step.parents);
    among_ =
        addFormula({"among", "Only siblings where", "Optional, such as sex == \"M\"."}, step.among);
    among_->setFixedHeight(among_->fontMetrics().lineSpacing() + 14);
    columns_ = addColumns({"columns", "Columns to look up"}, kAnyCount, step.columns);
    prefix_ = addText({"prefix", "Prefix of the new names"}, step.prefix);
    column_->addStretch();
    setFocusProxy(id_->names().empty() ? id_ : relative_->names().empty() ? relative_ : columns_);
    connect(this, &StepForm::edited, this, &LookUpForm::follow);
    follow();
  }

  Step step() const override {
    const QString prefix = prefix_->text().isEmpty() ? prefix_->placeholderText() : prefix_->text();
    return LookUpOptions{onlyName(id_),
                         onlyName(relative_),
                         columns_->names(),
                         prefix.toStdString(),
                         static_cast<LookUpOptions::Take>(take_->currentIndex()),
                         siblings() ? parents_->names() : std::vector<std::string>(),
                         siblings() ? among_->formula() : ""};
  }

 private:
  bool siblings() const { return take_->currentIndex() > 0; }

  void follow() {
    parents_->parentWidget()->setVisible(siblings());
    among_->parentWidget()->setVisible(siblings());
    static const QRegularExpression idPart("^id[_. ]|[_. ]?id$",
                                           QRegularExpression::CaseInsensitiveOption);
    const QString who = qs(onlyName(relative_)).remove(idPart);
    prefix_->setPlaceholderText((who.isEmpty() ? "relative" : who) + (siblings() ? "_sib_" : "_"));
  }

  ChipField *id_, *relative_, *parents_, *columns_;
  QComboBox* take_;
  FormulaEditor* among_;
  QLineEdit* prefix_;
};

}  // namespace

StepForm* makeStepForm(const Step& step, const StepForm::Context& context) {
  return std::visit(
      Overloaded{
          [&](const ComputedColumn& one) -> StepForm* { return new ComputeForm(one, context); },
          [&](const RowFilter& one) -> StepForm* { return new FilterForm(one, context); },
          [&](const MergeOptions& one) -> StepForm* { return new MergeForm(one, context); },
          [&](const AppendOptions& one) -> StepForm* { return new AppendForm(one, context); },
          [&](const LookUpOptions& one) -> StepForm* { return new LookUpForm(one, context); },
          [&](const auto& one) { return makeForm(one, context); }},
      step);
}

}  // namespace kinscope::ui
