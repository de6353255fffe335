#include "ui/data/step_dialog.h"

#include <QRegularExpression>
#include <set>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/data/step_words.h"

namespace kinscope::ui {
namespace {

// Shows first what the step has made, then the columns that it names, and then the rest.
void displayResult(DataGrid& grid, const Step& step, const Table& before, const Table& after) {
  const std::vector<std::string> names = before.names();
  std::set<std::string> old(names.begin(), names.end());
  if (const auto* computed = std::get_if<ComputedColumn>(&step)) old.erase(computed->name);
  const QString title = qs(stepTitle(step));
  const QStringList words =
      title.split(QRegularExpression(R"([^\w.]+)", QRegularExpression::UseUnicodePropertiesOption));
  std::vector<Column> columns = after.columns();
  const auto made =
      std::stable_partition(columns.begin(), columns.end(),
                            [&](const Column& column) { return !old.contains(column.name()); });
  std::stable_partition(made, columns.end(), [&](const Column& column) {
    return words.contains(qs(column.name())) || title.contains("`" + qs(column.name()) + "`");
  });
  const auto marked = static_cast<int>(made - columns.begin());
  grid.display(std::make_shared<const Table>(std::move(columns)), marked);
}

// What an empty form asks for, before there is anything to try.
std::string promptFor(const Step& step) {
  const auto* computed = std::get_if<ComputedColumn>(&step);
  const auto* filter = std::get_if<RowFilter>(&step);
  if (filter != nullptr && trimmed(filter->formula).empty()) return "Type a condition.";
  if (computed == nullptr || !trimmed(computed->formula).empty()) return {};
  return computed->name.empty() ? "Type a name and a formula." : "Type a formula.";
}

}  // namespace

StepDialog::StepDialog(Previewer& previewer, Project project, std::string name, TablePtr input,
                       const Step& step, const QString& verb, QWidget* parent)
    : PreviewDialog(previewer, QString(wordsFor(step).menuItem).remove('&'), verb, parent),
      project_(std::move(project)),
      name_(std::move(name)),
      input_(std::move(input)) {
  setObjectName("step");
  std::vector<std::string> others = project_.dataNames();
  std::erase(others, name_);
  form_ = makeStepForm(step, {input_, others});
  auto* panel = new QWidget;
  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(makeLabel(windowTitle(), TextLook::Heading));
  titles->addWidget(makeLabel(wordsFor(step).help, TextLook::Help));
  auto* column = makeColumn(panel, 10, 14);
  column->addLayout(titles);
  column->addWidget(form_, 1);
  setContents(panel, 380, grid_);
  grid_->display(input_);
  form_->setFocus();
  connect(form_, &StepForm::edited, this, &StepDialog::schedule);
  schedule();
}

void StepDialog::preview() {
  const Step wanted = step();
  if (const std::string prompt = promptFor(wanted); !prompt.empty()) {
    return showOutcome({.preparation = {.problem = prompt, .incomplete = true}});
  }
  Project trial = project_;
  std::vector<Step> steps = trial.findData(name_)->allSteps();
  steps.push_back(wanted);
  trial.findData(name_)->setAllSteps(steps);
  previewer_.start([this, &previewer = previewer_, trial, name = name_,
                    wanted](Progress& progress) {
    const DataOutcome outcome = previewer.load(trial, name, progress);
    const std::string* otherName = otherDataName(wanted);
    const TablePtr other = otherName ? previewer.load(trial, *otherName, progress).table : nullptr;
    return [this, outcome, other, wanted] {
      form_->setOther(other);
      if (step() == wanted) showOutcome(outcome);  // or else the form has just made a guess
    };
  });
}

void StepDialog::showOutcome(const DataOutcome& outcome) {
  const Preparation& got = outcome.preparation;
  form_->markError(got.place);
  if (!outcome.table) {
    const bool unfinished = got.place && got.place->begin == got.place->end;
    notice_->list(got.incomplete || unfinished ? Notice::Kind::Prompt : Notice::Kind::Error,
                  {got.problem.empty() ? outcome.message : got.problem});
    grid_->display(input_);
    summary_->setText("Before this step: " + sizeText(*input_));
    return conclude(false);
  }
  const Table& before = *got.stages[got.stages.size() - 2].table;
  const std::vector<std::string>& warnings = outcome.table->warnings;
  std::vector<std::string> remarks = {got.stages.back().report};
  remarks.insert(remarks.end(), warnings.begin() + std::ssize(before.warnings), warnings.end());
  const bool doubtful = remarks.size() > 1 || outcome.table->rows() == 0;
  notice_->list(doubtful ? Notice::Kind::Warning : Notice::Kind::Prompt, remarks);
  displayResult(*grid_, step(), before, *outcome.table);
  summary_->setText("After this step: " + sizeText(*outcome.table));
  conclude(true);
}

}  // namespace kinscope::ui
