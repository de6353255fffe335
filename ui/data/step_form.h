#pragma once

#include <QComboBox>
#include <QLineEdit>

#include "core/options/option.h"
#include "core/prepare/step.h"
#include "ui/common/widgets.h"
#include "ui/data/formula_editor.h"
#include "ui/forms/chip_field.h"

namespace kinscope::ui {

// The settings of one kind of step.
class StepForm : public QWidget {
  Q_OBJECT

 public:
  struct Context {
    TablePtr input;                      // the table before the step
    std::vector<std::string> otherData;  // the project's other data sets
  };

  virtual Step step() const = 0;
  // The table of otherDataName(), once it is loaded.
  virtual void setOther(const TablePtr&) {}
  void markError(std::optional<FormulaSpan> place);

 signals:
  void edited();

 protected:
  explicit StepForm(Context context);

  // Each adds a field, whose changes are announced.
  QLineEdit* addText(const About& about, const std::string& text);
  QComboBox* addChoice(const About& about, const QStringList& choices, int chosen);
  ChipField* addColumns(const About& about, std::size_t most,
                        const std::vector<std::string>& names);
  FormulaEditor* addFormula(const About& about, const std::string& formula);
  // The variables and functions, to put into the formula. It takes the rest of the height.
  void addPalette();
  // Shows `names` in the field, as columns of `table`.
  void showColumns(ChipField& field, const std::vector<std::string>& names, const TablePtr& table);

  Context context_;
  QVBoxLayout* column_ = makeColumn(this, 9);

 private:
  void addField(const About& about, QWidget* field);

  FormulaEditor* formula_ = nullptr;
};

// The form for a step of that kind. Settings that are empty are guessed from the columns' names.
StepForm* makeStepForm(const Step& step, const StepForm::Context& context);

}  // namespace kinscope::ui
