#include "ui/data/step_actions.h"

#include "core/base/text.h"
#include "core/project/renaming.h"
#include "ui/data/step_dialog.h"
#include "ui/data/step_words.h"
#include "ui/document/project_edits.h"
#include "ui/recipes/recipe_dialog.h"

namespace kinscope::ui {
namespace {

// Null unless the data set ends in a step of that kind.
template <typename Kind>
const Kind* lastStep(const DataSet& data) {
  const bool last = !data.steps.empty() && data.steps.size() == data.stepCount();
  return last ? std::get_if<Kind>(&data.steps.back()) : nullptr;
}

// If reading the file has warned of the edited column, its missing codes move to the import
// options, where they end the warning.
void declareCodesOnImport(DataSet& data, std::size_t position, const Table& source) {
  auto* file = std::get_if<FileSource>(&data.source);
  std::vector<Step> steps = data.allSteps();
  auto* edit = std::get_if<ColumnEdit>(&steps.at(position));
  if (file == nullptr || edit == nullptr || edit->missingCodes.empty()) return;
  const auto leavesItAlone = [edit](const Step& step) {
    const auto* other = std::get_if<ColumnEdit>(&step);
    return other != nullptr && other->column != edit->column && other->name != edit->column;
  };
  if (!std::ranges::all_of(std::span(steps).first(position), leavesItAlone) ||
      join(source.warnings, " ").find(inQuotes(edit->column)) == std::string::npos) {
    return;
  }
  file->options.missingCodes.push_back({std::exchange(edit->missingCodes, {}), {edit->column}});
  if (edit->changesNothing()) steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(position));
  data.setAllSteps(std::move(steps));
}

}  // namespace

StepActions::StepActions(Document& document, Worker& worker, Previewer& previewer, QWidget* window,
                         std::function<void()> openData)
    : document_(document),
      worker_(worker),
      previewer_(previewer),
      window_(window),
      openData_(std::move(openData)) {
  for (const Step& blank :
       std::vector<Step>{ComputedColumn(), RowFilter(), MergeOptions(), AppendOptions(),
                         LookUpOptions(), CollapseOptions(), LongOptions(), WideOptions(),
                         RecodeOptions(), SortOptions(), DropOptions()}) {
    const StepWords& words = wordsFor(blank);
    QAction* action = makeAdder(words.menuItem, words.group, [this, blank] { add(blank); });
    action->setIconText(words.verb);
    action->setToolTip(words.help);
    action->setShortcut(QKeySequence(words.shortcut));
  }
  for (const RecipeKind& kind : recipeKinds()) {
    makeAdder(kind.menuItem, "Recipes", [this, &kind] {
      followRecipe(kind, document_, previewer_, window_);
    })->setToolTip(kind.help);
  }
}

QAction* StepActions::makeAdder(const QString& menuItem, const QString& group,
                                const std::function<void()>& act) {
  auto* action = new QAction(menuItem + "…", this);
  action->setData(group);
  action->setEnabled(false);
  connect(action, &QAction::triggered, this, act);
  connect(&document_, &Document::changed, action,
          [this, action] { action->setEnabled(document_.selectedData() != nullptr); });
  adders_.append(action);
  return action;
}

void StepActions::add(const Step& start) {
  if (otherDataName(start) != nullptr && document_.project().data.size() == 1) {
    const Selection own = document_.selection();
    openData_();
    document_.select(own);
    if (document_.project().data.size() == 1) return;
  }
  askAndApply(document_.project(), start, document_.selectedData()->stepCount());
}

void StepActions::edit(std::size_t position) {
  askAndApply(document_.project(), document_.selectedData()->allSteps().at(position), position);
}

void StepActions::editColumn(const std::string& name, const QString& field) {
  const std::string data = document_.selection().name;
  std::size_t position = 0;
  const std::optional<Project> opened =
      editedWithData(document_.project(), worker_, window_, "Nothing was changed",
                     [&](Project& project, const SourceColumns& sources) {
                       position = openColumnEdit(project, data, name, sources);
                     });
  if (opened)
    askAndApply(*opened, opened->findData(data)->allSteps().at(position), position, field);
}

void StepActions::askAndApply(const Project& project, Step step, std::size_t position,
                              const QString& field) {
  const std::string name = document_.selection().name;
  const bool adding = position == project.findData(name)->stepCount();
  const DataOutcome* loaded = worker_.data(name);
  const TablePtr source = loaded != nullptr && !loaded->preparation.stages.empty()
                              ? loaded->preparation.stages.front().table
                              : nullptr;
  const auto apply = [&](Project& edited, const SourceColumns& sources) {
    adding ? addStep(edited, name, step, sources)
           : replaceStep(edited, name, position, step, sources);
    if (source) declareCodesOnImport(*edited.findData(name), position, *source);
  };
  const QString description = adding                                     ? wordsFor(step).verb
                              : std::holds_alternative<ColumnEdit>(step) ? "Edit the variable"
                                                                         : "Edit the step";
  // If the change is refused, the editor comes back with what was typed.
  while (const std::optional<Step> wanted = ask(project, step, position, field)) {
    step = *wanted;
    const auto* dropping = std::get_if<DropOptions>(&step);
    if (adding && dropping != nullptr && !mayDrop(dropping->columns)) continue;
    if (change(description, project, apply)) return;
  }
}

void StepActions::sort(const SortOptions& options) {
  const DataSet data = *document_.selectedData();
  const SortOptions* last = lastStep<SortOptions>(data);
  change("Sort", document_.project(), [&](Project& project, const SourceColumns& sources) {
    // An earlier order still settles the ties, unless it is by the same columns.
    last != nullptr && last->by == options.by
        ? replaceStep(project, data.name, data.stepCount() - 1, options, sources)
        : addStep(project, data.name, options, sources);
  });
}

void StepActions::drop(const std::vector<std::string>& names) {
  if (!mayDrop(names)) return;
  const DataSet data = *document_.selectedData();
  change("Drop", document_.project(), [&](Project& project, const SourceColumns& sources) {
    const DropOptions* last = lastStep<DropOptions>(data);
    if (last == nullptr) return addStep(project, data.name, DropOptions{names}, sources);
    DropOptions more = *last;
    more.columns.insert(more.columns.end(), names.begin(), names.end());
    replaceStep(project, data.name, data.stepCount() - 1, more, sources);
  });
}

// What would miss a column is what uses it after the last step, so it is asked about a further one.
bool StepActions::mayDrop(const std::vector<std::string>& names) {
  return std::ranges::all_of(names, [this](const std::string& name) {
    Project trial = document_.project();
    DataSet& data = *trial.findData(document_.selection().name);
    std::vector<Step> steps = data.allSteps();
    steps.emplace_back(ColumnEdit{name});
    data.setAllSteps(steps);
    return mayRemoveColumns(trial, {data.name, steps.size()}, {}, "the column " + inQuotes(name),
                            worker_, window_);
  });
}

void StepActions::remove(std::size_t position) {
  const Step step = document_.selectedData()->allSteps().at(position);
  const DataStage stage{document_.selection().name, position + 1};
  if (!std::holds_alternative<ColumnEdit>(step) &&
      !mayRemoveColumns(document_.project(), stage, {}, "the step " + inQuotes(stepTitle(step)),
                        worker_, window_)) {
    return;
  }
  change("Remove the step", document_.project(),
         [&](Project& project, const SourceColumns& sources) {
           removeStep(project, stage.data, position, sources);
         });
}

void StepActions::swap(std::size_t position) {
  const std::string name = document_.selection().name;
  change("Move the step", document_.project(), [&](Project& project, const SourceColumns& sources) {
    swapSteps(project, name, position, sources);
  });
}

std::optional<Step> StepActions::ask(Project project, const Step& step, std::size_t position,
                                     const QString& field) {
  const std::string name = document_.selection().name;
  DataSet& data = *project.findData(name);
  std::vector<Step> earlier = data.allSteps();
  const QString verb = position == earlier.size() ? "Add" : "Apply";
  earlier.resize(position);
  data.setAllSteps(earlier);
  data.design = {};  // it is of the finished table
  const TablePtr input = inputOfStep(previewer_, project, name, window_);
  if (!input) return std::nullopt;
  StepDialog dialog(previewer_, project, name, input, step, verb, window_);
  if (auto* wanted = field.isEmpty() ? nullptr : dialog.findChild<QWidget*>(field))
    wanted->setFocus(Qt::TabFocusReason);
  return dialog.exec() == QDialog::Accepted ? std::optional(dialog.step()) : std::nullopt;
}

bool StepActions::change(const QString& description, const Project& project, const Edit& edit) {
  const std::optional<Project> edited =
      editedWithData(project, worker_, window_, "Nothing was changed", edit);
  if (edited) document_.change(description, [&](Project& current) { current = *edited; });
  return edited.has_value();
}

}  // namespace kinscope::ui
