#include "ui/data/reshape_forms.h"

#include <QAbstractTextDocumentLayout>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {
namespace {

class CollapseForm : public StepForm {
 public:
  CollapseForm(const CollapseOptions& step, const Context& context) : StepForm(context) {
    const bool blank = step == CollapseOptions();
    by_ = addColumns({"by", "One row for each"}, kAnyCount, blank ? guess(kOwnIdPattern) : step.by);
    statistic_ = addChoice({"statistic", "Add the"}, {}, 0);
    for (const auto& [label, function] : {std::pair("Mean", "mean"),
                                          {"Median", "median"},
                                          {"Sum", "total"},
                                          {"Count", "count"},
                                          {"Lowest", "lowest"},
                                          {"Highest", "highest"},
                                          {"Standard deviation", "sd"},
                                          {"First value", "first"},
                                          {"Last value", "last"}}) {
      statistic_->addItem(label, function);
    }
    ChipField* source = addColumns({"of", "Of"}, kAnyCount, {});
    joinLastFields();
    source->setPrompt("Type a column");
    source->disconnect(this);
    connect(source, &ChipField::changed, this, &CollapseForm::addSummaries);
    auto* list = new QWidget;
    rows_ = makeColumn(list, 6);
    addField({"columns", "Columns",
              "Any formula of summaries, such as mean(cond(age >= 35, income, .))."},
             list);
    for (const ComputedColumn& column : step.columns) addRow(column);
    QPushButton* more = makeButton("Add a formula", ButtonLook::Normal, "plus");
    more->setObjectName("addFormula");
    connect(more, &QPushButton::clicked, this, [this] { addRow({})->setFocus(); });
    column_->addWidget(more, 0, Qt::AlignLeft);
    column_->addStretch();
    setFocusProxy(by_->names().empty() ? by_ : source);
  }

  Step step() const override {
    CollapseOptions options{by_->names()};
    for (const Line& line : lines_) {
      const ComputedColumn column{typedIn(line.name), line.formula->formula(), line.label};
      if (!column.name.empty() || !column.formula.empty()) options.columns.push_back(column);
    }
    return options;
  }

 private:
  struct Line {
    QLineEdit* name;
    FormulaEditor* formula;
    std::string label;
  };

  // The first summary of a column takes over its name.
  void addSummaries(const std::vector<std::string>& columns) {
    const std::string function = statistic_->currentData().toString().toStdString();
    for (const std::string& column : columns) {
      std::vector<std::string> taken = by_->names();
      for (const Line& line : lines_) taken.push_back(typedIn(line.name));
      const bool plain =
          function != "count" && function != "sd" && std::ranges::count(taken, column) == 0;
      addRow({unusedName(plain ? column : fmt::format("{}_{}", column, function), taken),
              fmt::format("{}({})", function, formulaName(column))});
    }
    emit edited();
  }

  QWidget* addRow(const ComputedColumn& column) {
    const Line line{new QLineEdit(qs(column.name)),
                    new FormulaEditor(*context_.input, column.formula), column.label};
    lines_.push_back(line);
    line.name->setObjectName(QString("name%1").arg(lines_.size()));
    line.name->setPlaceholderText("Name");
    line.name->setAccessibleName("Name");
    line.name->setFixedWidth(104);
    line.name->setCursorPosition(0);
    line.formula->setObjectName(QString("formula%1").arg(lines_.size()));
    line.formula->setAccessibleName("Formula");
    const auto fit = [editor = line.formula] {
      const int lines = std::clamp(static_cast<int>(editor->document()->size().height()), 1, 6);
      editor->setFixedHeight(lines * editor->fontMetrics().lineSpacing() + 14);
    };
    fit();
    connect(line.formula->document()->documentLayout(),
            &QAbstractTextDocumentLayout::documentSizeChanged, line.formula, fit,
            Qt::QueuedConnection);
    QToolButton* remove = makeIconButton("close", "Remove this column");
    auto* row = new QWidget;
    auto* parts = makeRow(row, 4);
    parts->addWidget(line.name, 0, Qt::AlignTop);
    parts->addWidget(line.formula, 1, Qt::AlignTop);
    parts->addWidget(remove, 0, Qt::AlignTop);
    rows_->addWidget(row);
    restoreTabOrder(*this);
    connect(line.name, &QLineEdit::textEdited, this, &StepForm::edited);
    connect(line.formula, &FormulaEditor::edited, this, &StepForm::edited);
    connect(remove, &QToolButton::clicked, this, [this, row, name = line.name] {
      std::erase_if(lines_, [name](const Line& one) { return one.name == name; });
      row->hide();
      row->deleteLater();
      emit edited();
    });
    return line.name;
  }

  ChipField* by_;
  QComboBox* statistic_;
  QVBoxLayout* rows_;
  std::vector<Line> lines_;
};

class LongForm : public StepForm {
 public:
  LongForm(const LongOptions& step, const Context& context) : StepForm(context) {
    const std::vector<Keyword> choices = stubChoices(*context.input);
    id_ = addColumns({"id", "Id", "The columns that tell the present rows apart."}, kAnyCount,
                     step.id.empty() ? guess(kOwnIdPattern) : step.id);
    stubs_ = addColumns(
        {"stubs", "Stubs", "How the columns' names start. Other columns repeat in each row."},
        kAnyCount, {});
    stubs_->setPrompt("Type a stub, or press ↓");
    stubs_->isWrong = nullptr;
    showChoices(*stubs_,
                step.stubs.empty() && choices.size() == 1 ? nameOr(choices[0].name) : step.stubs,
                choices);
    index_ = addText({"index", "Name of the index", "A new column, of what follows the stubs."},
                     step.index.empty() ? unusedName("year", context.input->names()) : step.index);
    column_->addStretch();
    setFocusProxy(id_->names().empty() ? id_ : stubs_);
  }

  Step step() const override { return LongOptions{id_->names(), stubs_->names(), typedIn(index_)}; }

 private:
  ChipField *id_, *stubs_;
  QLineEdit* index_;
};

class WideForm : public StepForm {
 public:
  WideForm(const WideOptions& step, const Context& context)
      : StepForm(context),
        id_(addColumns({"id", "One row for each"}, kAnyCount,
                       step.id.empty() ? guess(kOwnIdPattern) : step.id)),
        index_(
            addColumns({"index", "Index", "Its values end the new names: inc_1985, inc_1986."}, 1,
                       nameOr(step.index, guess("^(s?year|wave|round|age|bord|birth.?order)$")))),
        columns_(addColumns({"columns", "Columns to spread",
                             "Any other column stays if it is constant within each id."},
                            kAnyCount, step.columns)) {
    column_->addStretch();
    setFocusProxy(id_->names().empty() ? id_ : index_->names().empty() ? index_ : columns_);
  }

  Step step() const override {
    return WideOptions{id_->names(), onlyName(index_), columns_->names()};
  }

 private:
  ChipField *id_, *index_, *columns_;
};

}  // namespace

StepForm* makeForm(const CollapseOptions& step, const StepForm::Context& context) {
  return new CollapseForm(step, context);
}

StepForm* makeForm(const LongOptions& step, const StepForm::Context& context) {
  return new LongForm(step, context);
}

StepForm* makeForm(const WideOptions& step, const StepForm::Context& context) {
  return new WideForm(step, context);
}

std::vector<Keyword> stubChoices(const Table& table) {
  constexpr std::size_t kMostOffered = 200;
  const std::vector<std::string> names = table.names();
  std::vector<std::string> stubs = numberedStubs(names);
  stubs.resize(std::min(stubs.size(), kMostOffered));
  const std::vector<std::vector<StubColumn>> taken = stubColumns(names, {.stubs = stubs});
  std::vector<Keyword> choices;
  for (std::size_t s = 0; s < stubs.size(); ++s) {
    if (taken[s].empty()) continue;
    choices.push_back({stubs[s], stubs[s] + " (" + taken[s].front().suffix + " … " +
                                     taken[s].back().suffix + ")"});
  }
  return choices;
}

}  // namespace kinscope::ui
