#pragma once

#include "ui/data/preview_dialog.h"
#include "ui/document/document.h"
#include "ui/recipes/recipe_forms.h"

namespace kinscope::ui {

// Asks a recipe's questions, and shows the table that its steps give.
class RecipeDialog : public PreviewDialog {
 public:
  // `input` is the table of the data set `name`.
  RecipeDialog(Previewer& previewer, const RecipeKind& kind, Project project, std::string name,
               TablePtr input, QWidget* parent);

  // Once it is accepted: puts the recipe into the project, and returns what to show.
  Selection apply(Project& project) const;

 private:
  struct Trial {
    Recipe recipe;
    Project project;
    DataOutcome outcome;
  };

  void preview() override;
  void showTrial(const Trial& trial);

  Project project_;
  std::string name_;  // of the data set that gets the steps
  TablePtr input_;
  RecipeForm* form_;
  Trial shown_;
};

// Asks for the recipe's answers, and adds its steps to the selected data set.
void followRecipe(const RecipeKind& kind, Document& document, Previewer& previewer,
                  QWidget* window);

}  // namespace kinscope::ui
