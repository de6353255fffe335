#pragma once

#include "ui/data/preview_dialog.h"
#include "ui/data/step_form.h"

namespace kinscope::ui {

// Edits one step, and shows its report and its table.
class StepDialog : public PreviewDialog {
 public:
  // In `project`, the data set `name` has only the steps before this one, and they give `input`.
  StepDialog(Previewer& previewer, Project project, std::string name, TablePtr input,
             const Step& step, const QString& verb, QWidget* parent);

  Step step() const { return form_->step(); }

 private:
  void preview() override;
  void showInput();
  void showOutcome(const DataOutcome& outcome);

  Project project_;
  std::string name_;
  TablePtr input_;
  StepForm* form_;
};

// A form beneath its title and a line of help.
QWidget* titledPanel(const QString& title, const QString& help, QWidget* form);

// The data set's table, for a further step. If it fails, the error is shown and the result is null.
TablePtr inputOfStep(Previewer& previewer, const Project& project, const std::string& name,
                     QWidget* window);

}  // namespace kinscope::ui
