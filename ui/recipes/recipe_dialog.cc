#include "ui/recipes/recipe_dialog.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/prepare/columns.h"
#include "core/project/references.h"
#include "ui/common/qt_text.h"
#include "ui/data/step_dialog.h"

namespace kinscope::ui {
namespace {

void addRecipe(DataSet& data, const Recipe& recipe) {
  std::vector<Step> steps = data.allSteps();
  steps.insert(steps.end(), recipe.steps.begin(), recipe.steps.end());
  data.setAllSteps(std::move(steps));
  for (const auto& [name, value] : recipe.parameters) data.parameters[name] = value;
}

TablePtr resultsFirst(const Table& table, const std::vector<std::string>& results) {
  std::vector<Column> columns = table.columns();
  std::ranges::stable_sort(columns, {}, [&](const Column& column) {
    return std::ranges::find(results, column.name()) - results.begin();
  });
  return std::make_shared<const Table>(std::move(columns));
}

}  // namespace

RecipeDialog::RecipeDialog(Previewer& previewer, const RecipeKind& kind, Project project,
                           std::string name, TablePtr input, QWidget* parent)
    : PreviewDialog(previewer, QString(kind.menuItem).remove('&'), "Add the steps", parent),
      project_(std::move(project)),
      name_(std::move(name)),
      input_(std::move(input)),
      form_(kind.makeForm(input_, *project_.findData(name_))) {
  setObjectName("recipe");
  QString help = kind.help;
  // What uses the data set as it is must go on working.
  if (!dependentsOf(project_, ProjectItem::data(name_)).empty()) {
    DataSet copy = *project_.findData(name_);
    copy.name = kind.dataName;
    help += qs(" The steps go into a copy, since " + inQuotes(name_) + " is in use.");
    name_ = project_.add(std::move(copy));
  }
  setContents(titledPanel(windowTitle(), help, form_), 380, grid_);
  grid_->display(input_);
  form_->setFocus();
  connect(form_, &TableForm::edited, this, &RecipeDialog::schedule);
  schedule();
}

void RecipeDialog::preview() {
  previewer_.start([this, &previewer = previewer_, project = project_, name = name_, input = input_,
                    write = form_->writer(), design = form_->design()](Progress& progress) {
    Trial trial{.project = project};
    try {
      trial.recipe = write(*input);
      DataSet& data = *trial.project.findData(name);
      addRecipe(data, trial.recipe);
      data.design = design.value_or(data.design);
      trial.outcome = previewer.load(trial.project, name, progress);
    } catch (const Error& error) {
      trial.outcome.preparation = {
          .problem = error.what(),
          .incomplete = dynamic_cast<const Incomplete*>(&error) != nullptr};
    } catch (const std::bad_alloc&) {
      trial.outcome.message = "There is not enough memory. Load fewer columns or filter the rows.";
    }
    return [this, trial] { showTrial(trial); };
  });
}

void RecipeDialog::showTrial(const Trial& trial) {
  shown_ = trial;
  if (!trial.outcome.table) {
    notice_->list(trial.outcome.preparation.incomplete ? Notice::Kind::Prompt : Notice::Kind::Error,
                  {problemOf(trial.outcome)});
    grid_->display(input_);
    summary_->setText("Before the recipe: " + sizeText(*input_));
    return conclude(false);
  }
  const Table& table = *trial.outcome.table;
  const std::vector<std::string>& results = trial.recipe.results;
  std::vector<std::string> remarks(table.warnings.begin() + std::ssize(input_->warnings),
                                   table.warnings.end());
  for (const std::string& name : results) {
    if (hasValues(table.column(name))) continue;
    remarks.push_back(inQuotes(name) + " is missing in every row. Check the answers.");
    break;
  }
  const Notice::Kind kind = remarks.empty() ? Notice::Kind::Prompt : Notice::Kind::Warning;
  remarks.push_back(trial.recipe.report(table) + " It takes " +
                    counted(trial.recipe.steps.size(), "ordinary step") +
                    ", which you can edit afterwards.");
  notice_->list(kind, remarks);
  grid_->display(resultsFirst(table, results), static_cast<int>(results.size()));
  summary_->setText("After the recipe: " + sizeText(table));
  conclude(true);
}

Selection RecipeDialog::apply(Project& project) const {
  project = shown_.project;
  std::optional<AnalysisEntry> analysis = form_->analysis(shown_.recipe);
  if (!analysis) return Selection::data(name_);
  analysis->options.set("data", name_);
  return Selection::analysis(project.add(std::move(*analysis)));
}

void followRecipe(const RecipeKind& kind, Document& document, Previewer& previewer,
                  QWidget* window) {
  const std::string name = document.selection().name;
  const TablePtr input = inputOfStep(previewer, document.project(), name, window);
  if (!input) return;
  RecipeDialog dialog(previewer, kind, document.project(), name, input, window);
  if (dialog.exec() != QDialog::Accepted) return;
  document.changeAndSelect("Follow the recipe",
                           [&](Project& project) { return dialog.apply(project); });
}

}  // namespace kinscope::ui
