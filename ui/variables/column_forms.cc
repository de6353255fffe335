#include "ui/variables/column_forms.h"

#include <QRegularExpression>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/data/typed_codes.h"

namespace kinscope::ui {
namespace {

using ValueLabels = std::map<double, std::string>;

// A line for each label. Without any, one to fill in for each value, if there are few.
QString valueLabelsText(const Column* column, ValueLabels labels) {
  constexpr std::size_t kMostOffered = 12, kRowsSeen = 100'000;
  if (labels.empty() && column != nullptr && column->type() == ColumnType::Numeric) {
    for (std::size_t row = 0; row < std::min(column->size(), kRowsSeen); ++row) {
      if (!column->missingAt(row)) labels[column->numbers()[row]];
      if (labels.size() > kMostOffered) return {};
    }
  }
  QStringList lines;
  for (const auto& [value, label] : labels) lines << qs(exactText(value) + " = " + label);
  return lines.join('\n');
}

class EditForm : public StepForm {
 public:
  EditForm(const ColumnEdit& step, const Context& context)
      : StepForm(context), initial_(step), old_(context.input->find(step.column)) {
    if (old_ != nullptr) oldLabels_ = old_->labels();
    name_ = addText({"name", "Name"}, step.name.empty() ? step.column : step.name);
    label_ = addText({"label", "Label"}, step.label.value_or(oldLabels_.variable));
    label_->setPlaceholderText("Optional: shown in tables and on axes");
    type_ = addChoice({"type", "Type"}, {"Number", "Text", "Date"},
                      static_cast<int>(step.type.value_or(oldType())));
    codes_ = addText({"missingCodes", "Missing codes", "Values that mean no answer."},
                     join(step.missingCodes, ", "));
    codes_->setPlaceholderText("Such as -9, 999, refused");
    shownLabels_ = valueLabelsText(old_, step.valueLabels.value_or(oldLabels_.values));
    labels_->setPlainText(shownLabels_);
    labels_->moveCursor(QTextCursor::EndOfBlock);
    labels_->setPlaceholderText("1 = primary");
    labels_->setTabChangesFocus(true);
    labels_->setMinimumHeight(110);
    labels_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    addField(
        {"valueLabels", "Value labels", "A number and its label in each line. You can paste them."},
        labels_);
    column_->setStretch(column_->count() - 1, 1);
    static_cast<QVBoxLayout*>(labels_->parentWidget()->layout())->setStretchFactor(labels_, 1);
    connect(labels_, &QPlainTextEdit::textChanged, this, &StepForm::edited);
    name_->selectAll();
    setFocusProxy(name_);
  }

  // It holds only what differs from the column as it comes.
  Step step() const override {
    ColumnEdit edit{initial_.column, typedIn(name_) == initial_.column ? "" : typedIn(name_)};
    if (typedIn(label_) != trimmed(oldLabels_.variable)) edit.label = typedIn(label_);
    if (const auto type = static_cast<ColumnType>(type_->currentIndex()); type != oldType())
      edit.type = type;
    edit.missingCodes = codes_->isModified() ? codesIn(codes_->text(), '.') : initial_.missingCodes;
    edit.valueLabels = initial_.valueLabels;
    if (labels_->toPlainText() == shownLabels_) return edit;
    edit.valueLabels = typedLabels().labels;
    if (edit.valueLabels == oldLabels_.values) edit.valueLabels.reset();
    return edit;
  }

  std::string prompt() const override {
    if (typedIn(name_).empty()) return "Type a name.";
    if (labels_->toPlainText() != shownLabels_ && !typedLabels().fault.empty())
      return typedLabels().fault;
    return std::get<ColumnEdit>(step()).changesNothing() ? "Change any of the settings." : "";
  }

 private:
  struct TypedLabels {
    ValueLabels labels;
    std::string fault;
  };

  ColumnType oldType() const { return old_ != nullptr ? old_->type() : ColumnType::Numeric; }

  TypedLabels typedLabels() const {
    static const QRegularExpression form(R"re(^([-+]?[\d.]+)(?:\s*[=:]\s*|\s+|$)"?(.*?)"?$)re");
    TypedLabels typed;
    for (const QString& line : labels_->toPlainText().replace(u'−', '-').split('\n')) {
      if (line.trimmed().isEmpty()) continue;
      const QRegularExpressionMatch match = form.match(line.trimmed());
      const std::optional<double> value = parseNumber(match.captured(1).toStdString());
      if (!value)
        return {
            {},
            "Write " + inQuotes(line.toStdString()) + " as a number and its label: 1 = primary."};
      if (match.captured(2).isEmpty()) continue;
      if (!typed.labels.try_emplace(*value, match.captured(2).toStdString()).second) {
        return {{}, "The value " + exactText(*value) + " has two labels. Remove one."};
      }
    }
    return typed;
  }

  ColumnEdit initial_;
  const Column* old_;  // null if an earlier step has taken it away
  ColumnLabels oldLabels_;
  QLineEdit *name_, *label_, *codes_;
  QComboBox* type_;
  QPlainTextEdit* labels_ = new QPlainTextEdit;
  QString shownLabels_;
};

class RecodeForm : public StepForm {
 public:
  RecodeForm(const RecodeOptions& step, const Context& context) : StepForm(context) {
    source_ = addColumns({"column", "Column to recode"}, 1, nameOr(step.column));
    data_ = addDataChoice({"data", "Table of pairs", "A data set with a row for each old value."},
                          step.otherName);
    from_ = addColumns({"from", "Its old values"}, 1, {});
    to_ = addColumns({"to", "Its new values"}, 1, {});
    showColumns(*from_, nameOr(step.from), nullptr);
    showColumns(*to_, nameOr(step.to), nullptr);
    name_ = addText({"name", "Name of the result"}, step.name);
    name_->setPlaceholderText("Empty: it replaces the column");
    unlisted_ = addChoice({"unlisted", "Values that it does not list"},
                          {"Become missing", "Stay as they are"}, static_cast<int>(step.unlisted));
    column_->addStretch();
    setFocusProxy(step.column.empty() ? static_cast<QWidget*>(source_) : data_);
  }

  Step step() const override {
    return RecodeOptions{
        onlyName(source_), data_->currentText().toStdString(),
        onlyName(from_),   onlyName(to_),
        typedIn(name_),    static_cast<RecodeOptions::Unlisted>(unlisted_->currentIndex())};
  }

  // Unless the user has chosen, the pairs are its first two columns.
  void setOther(const TablePtr& other) override {
    if (std::exchange(other_, other) == other) return;
    std::vector<std::string> pair = {onlyName(from_), onlyName(to_)};
    const bool guessing = pair == guessed_ && other && other->columns().size() > 1;
    if (guessing) pair = guessed_ = {other->columns()[0].name(), other->columns()[1].name()};
    showColumns(*from_, nameOr(pair[0]), other);
    showColumns(*to_, nameOr(pair[1]), other);
    if (guessing) emit edited();
  }

 private:
  ChipField *source_, *from_, *to_;
  QComboBox *data_, *unlisted_;
  QLineEdit* name_;
  TablePtr other_;
  std::vector<std::string> guessed_ = {"", ""};
};

class SortForm : public StepForm {
 public:
  SortForm(const SortOptions& step, const Context& context)
      : StepForm(context),
        by_(addColumns({"by", "Sort by", "Each further column settles the ties."}, kAnyCount,
                       step.by)),
        order_(
            addChoice({"order", "Order"}, {"Ascending", "Descending"}, step.descending ? 1 : 0)) {
    column_->addStretch();
    setFocusProxy(by_);
  }

  Step step() const override { return SortOptions{by_->names(), order_->currentIndex() == 1}; }

 private:
  ChipField* by_;
  QComboBox* order_;
};

class DropForm : public StepForm {
 public:
  DropForm(const DropOptions& step, const Context& context)
      : StepForm(context),
        columns_(addColumns({"columns", "Columns to drop"}, kAnyCount, step.columns)) {
    column_->addStretch();
    setFocusProxy(columns_);
  }

  Step step() const override { return DropOptions{columns_->names()}; }

 private:
  ChipField* columns_;
};

}  // namespace

StepForm* makeForm(const ColumnEdit& step, const StepForm::Context& context) {
  return new EditForm(step, context);
}

StepForm* makeForm(const RecodeOptions& step, const StepForm::Context& context) {
  return new RecodeForm(step, context);
}

StepForm* makeForm(const SortOptions& step, const StepForm::Context& context) {
  return new SortForm(step, context);
}

StepForm* makeForm(const DropOptions& step, const StepForm::Context& context) {
  return new DropForm(step, context);
}

}  // namespace kinscope::ui
