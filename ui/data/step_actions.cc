#include "ui/data/step_actions.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/renaming.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/data/step_dialog.h"
#include "ui/data/step_words.h"
#include "ui/document/project_edits.h"

namespace kinscope::ui {

StepActions::StepActions(Document& document, Worker& worker, Previewer& previewer, QWidget* window,
                         std::function<void()> openData)
    : document_(document),
      worker_(worker),
      previewer_(previewer),
      window_(window),
      openData_(std::move(openData)) {
  for (const Step& blank : std::vector<Step>{ComputedColumn(), RowFilter(), MergeOptions(),
                                             AppendOptions(), LookUpOptions()}) {
    const StepWords& words = wordsFor(blank);
    auto* action = new QAction(QString(words.menuItem) + "…", this);
    action->setIconText(words.verb);
    action->setShortcut(QKeySequence(words.shortcut));
    action->setEnabled(false);
    connect(action, &QAction::triggered, this, [this, blank] { add(blank); });
    connect(&document, &Document::changed, action,
            [this, action] { action->setEnabled(document_.selectedData() != nullptr); });
    adders_.append(action);
  }
}

void StepActions::add(const Step& blank) {
  if (otherDataName(blank) != nullptr && document_.project().data.size() == 1) {
    const Selection own = document_.selection();
    openData_();
    document_.select(own);
    if (document_.project().data.size() == 1) return;
  }
  askAndApply(blank, document_.selectedData()->stepCount());
}

void StepActions::edit(std::size_t position) {
  askAndApply(document_.selectedData()->allSteps().at(position), position);
}

void StepActions::askAndApply(Step step, std::size_t position) {
  const std::string name = document_.selection().name;
  const bool adding = position == document_.selectedData()->stepCount();
  const auto apply = [&](Project& project, const SourceColumns& sources) {
    adding ? addStep(project, name, step, sources)
           : replaceStep(project, name, position, step, sources);
  };
  // If the change is refused, the editor comes back with what was typed.
  while (const std::optional<Step> wanted = ask(step, position, adding ? "Add" : "Apply")) {
    step = *wanted;
    const std::optional<Project> edited =
        editedWithData(document_.project(), worker_, window_, "Nothing was changed", apply);
    if (!edited) continue;
    return document_.change(adding ? wordsFor(step).verb : "Edit the step",
                            [&](Project& project) { project = *edited; });
  }
}

void StepActions::remove(std::size_t position) {
  const std::string what =
      "the step " + inQuotes(stepTitle(document_.selectedData()->allSteps().at(position)));
  const DataStage stage{document_.selection().name, position + 1};
  if (!mayRemoveColumns(document_.project(), stage, {}, what, worker_, window_)) return;
  change("Remove the step", [&](std::vector<Step>& steps) {
    steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(position));
  });
}

void StepActions::swap(std::size_t position) {
  change("Move the step",
         [&](std::vector<Step>& steps) { std::swap(steps.at(position), steps.at(position + 1)); });
}

std::optional<Step> StepActions::ask(const Step& step, std::size_t position, const QString& verb) {
  const std::string name = document_.selection().name;
  Project before = document_.project();
  std::vector<Step> earlier = before.findData(name)->allSteps();
  earlier.resize(position);
  before.findData(name)->setAllSteps(earlier);
  TablePtr input;
  const auto load = [&](Progress& progress) {
    const DataOutcome loaded = previewer_.load(before, name, progress);
    if (!loaded.table) throw Error("This must be mended first. {}", loaded.message);
    input = loaded.table;
  };
  if (!reportingErrors(window_, "The data are not ready for this step",
                       [&] { runModally(window_, "Preparing the data", load); })) {
    return std::nullopt;
  }
  StepDialog dialog(previewer_, before, name, input, step, verb, window_);
  return dialog.exec() == QDialog::Accepted ? std::optional(dialog.step()) : std::nullopt;
}

void StepActions::change(const QString& description,
                         const std::function<void(std::vector<Step>&)>& edit) {
  document_.change(description, [&](Project& project) {
    DataSet& data = *project.findData(document_.selection().name);
    std::vector<Step> steps = data.allSteps();
    edit(steps);
    if (steps != data.allSteps()) data.setAllSteps(std::move(steps));
  });
}

}  // namespace kinscope::ui
