#pragma once

#include "core/prepare/recipes.h"
#include "core/project/project.h"
#include "ui/data/step_form.h"

namespace kinscope::ui {

// The questions of a guided recipe. Answers are guessed from the columns' names.
class RecipeForm : public TableForm {
 public:
  // For any thread: it holds a copy of the answers.
  virtual std::function<Recipe(const Table&)> writer() const = 0;
  // A design that the data set is to get.
  virtual std::optional<SurveyDesign> design() const { return std::nullopt; }
  // An analysis to start, all but its data.
  virtual std::optional<AnalysisEntry> analysis(const Recipe& recipe) const = 0;

 protected:
  using TableForm::TableForm;
};

struct RecipeKind {
  const char* menuItem;
  const char* help;
  const char* dataName;  // of the copy that gets the steps if the data set is in use
  RecipeForm* (*makeForm)(const TablePtr& input, const DataSet& data);
};

std::span<const RecipeKind> recipeKinds();

}  // namespace kinscope::ui
