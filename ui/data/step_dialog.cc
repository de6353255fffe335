#include "ui/data/step_dialog.h"

#include <QRegularExpression>
#include <set>

#include "core/base/error.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/data/step_words.h"

namespace kinscope::ui {
namespace {

// Shows first what the step has made, then the columns that it names, and then the rest.
void displayResult(DataGrid& grid, const Step& step, const Table& before, const Table& after) {
  const std::vector<std::string> names = before.names();
  std::set<std::string> old(names.begin(), names.end());
  if (const auto* computed = std::get_if<ComputedColumn>(&step)) old.erase(computed->name);
  if (const auto* edit = std::get_if<ColumnEdit>(&step))
    old.erase(before.column(edit->column).name());
  if (const auto* recode = std::get_if<RecodeOptions>(&step)) {
    old.erase(recode->name.empty() ? before.column(recode->column).name() : recode->name);
  }
  if (const auto* collapse = std::get_if<CollapseOptions>(&step)) {
    for (const ComputedColumn& column : collapse->columns) old.erase(column.name);
  }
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
  setContents(titledPanel(windowTitle(), wordsFor(step).help, form_), 380, grid_);
  showInput();
  form_->setFocus();
  connect(form_, &StepForm::edited, this, &StepDialog::schedule);
  schedule();
}

// The column that is being edited stands first from the start.
void StepDialog::showInput() {
  const Step now = step();
  const auto* edit = std::get_if<ColumnEdit>(&now);
  if (edit == nullptr || input_->find(edit->column) == nullptr) return grid_->display(input_);
  displayResult(*grid_, ColumnEdit{edit->column}, *input_, *input_);
}

void StepDialog::preview() {
  const Step wanted = step();
  if (const std::string prompt = form_->prompt(); !prompt.empty()) {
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
                  {problemOf(outcome)});
    showInput();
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

QWidget* titledPanel(const QString& title, const QString& help, QWidget* form) {
  auto* panel = new QWidget;
  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(makeLabel(title, TextLook::Heading));
  titles->addWidget(makeLabel(help, TextLook::Help));
  auto* column = makeColumn(panel, 10, 14);
  column->addLayout(titles);
  column->addWidget(form, 1);
  return panel;
}

TablePtr inputOfStep(Previewer& previewer, const Project& project, const std::string& name,
                     QWidget* window) {
  TablePtr input;
  const auto load = [&](Progress& progress) {
    const DataOutcome loaded = previewer.load(project, name, progress);
    if (!loaded.table) throw Error("This must be mended first. {}", loaded.message);
    input = loaded.table;
  };
  const bool ready = reportingErrors(window, "The data are not ready for this step",
                                     [&] { runModally(window, "Preparing the data", load); });
  return ready ? input : nullptr;
}

}  // namespace kinscope::ui
