#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

#include "core/options/option.h"
#include "core/prepare/step.h"
#include "ui/common/widgets.h"
#include "ui/data/formula_editor.h"
#include "ui/forms/chip_field.h"

namespace kinscope::ui {

// Settings that name the columns of a table.
class TableForm : public QWidget {
  Q_OBJECT

 public:
  struct Context {
    TablePtr input;                      // the table before the step
    std::vector<std::string> otherData;  // the project's other data sets
  };

  void markError(std::optional<FormulaSpan> place);

 signals:
  void edited();

 protected:
  static constexpr std::size_t kAnyCount = 10'000;

  explicit TableForm(Context context);

  // Each adds a field, whose changes are announced.
  QLineEdit* addText(const About& about, const std::string& text);
  QComboBox* addChoice(const About& about, const QStringList& choices, int chosen);
  QCheckBox* addFlag(const About& about, bool checked);
  ChipField* addColumns(const About& about, std::size_t most,
                        const std::vector<std::string>& names);
  FormulaEditor* addFormula(const About& about, const std::string& formula);
  // Of the other data sets. By default the last is chosen.
  QComboBox* addDataChoice(const About& about, const std::string& chosen);
  // This one announces nothing.
  void addField(const About& about, QWidget* field);
  // Puts the field that was added last beside the one before it.
  void joinLastFields();
  // The variables and functions, to put into the formula. It takes the rest of the height.
  void addPalette();
  // Shows `names` in the field, as columns of `table`.
  void showColumns(ChipField& field, const std::vector<std::string>& names, const TablePtr& table);
  void showChoices(ChipField& field, const std::vector<std::string>& names,
                   const std::vector<Keyword>& choices);

  static std::string typedIn(const QLineEdit* field);
  static std::string onlyName(const ChipField* field);
  // A list of just the name or, if that is empty, the guess.
  static std::vector<std::string> nameOr(const std::string& name,
                                         std::vector<std::string> guess = {});
  // Each gives a list of the first name that matches, or an empty one. guess() tries the columns.
  static std::vector<std::string> firstLike(const std::vector<std::string>& names,
                                            const QString& pattern);
  std::vector<std::string> guess(const QString& pattern) const;

  static constexpr const char* kOwnIdPattern = "^(person|pers|p|i|ind|case)?.?id$";
  static constexpr const char* kFatherIdPattern = "^(id.?)?(father|dad|pat|fa?)(.?id)?$";
  static constexpr const char* kMotherIdPattern = "^(id.?)?(mother|mom|mum|mat|mo?)(.?id)?$";

  Context context_;
  QVBoxLayout* column_ = makeColumn(this, 9);

 private:
  FormulaEditor* formula_ = nullptr;
};

// The settings of one kind of step.
class StepForm : public TableForm {
 public:
  virtual Step step() const = 0;
  // The table of otherDataName(), once it is loaded.
  virtual void setOther(const TablePtr&) {}
  // What must be typed or mended before there is a step to try.
  virtual std::string prompt() const { return {}; }

 protected:
  using TableForm::TableForm;
};

// The form for a step of that kind. Settings that are empty are guessed from the columns' names.
StepForm* makeStepForm(const Step& step, const StepForm::Context& context);

}  // namespace kinscope::ui
