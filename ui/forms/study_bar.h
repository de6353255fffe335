#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QStringListModel>

#include "core/analyses/analysis.h"
#include "core/study/study.h"
#include "ui/forms/chip_field.h"
#include "ui/forms/option_editor.h"

namespace kinscope::ui {

// The controls that every analysis shares: "Only rows where", "Separately for" and "Repeat over".
class StudyBar : public QWidget {
  Q_OBJECT

 public:
  StudyBar();

  // `parameters` are those of the data sets that the analysis draws on.
  void display(const Analysis& analysis, const Study& study, const FormState& state,
               const FormulaParameters& parameters);

 signals:
  void edited(const QString& what, const Study& study);

 private:
  // What can be repeated over, and the values that it starts with.
  struct Repeatable {
    Variation start;
    QString label;
    const Option* option = nullptr;  // null for a parameter
    std::vector<Keyword> choices;
  };

  void listRepeatables(const Analysis& analysis, const FormState& state,
                       const FormulaParameters& parameters);
  void showVariation();
  const Repeatable* varied() const;
  void chooseRepeatable(int index);
  void setValues(const std::vector<std::string>& texts);

  Study study_;
  std::vector<Repeatable> repeatables_;
  QStringListModel columns_;
  QLineEdit* where_ = new QLineEdit;
  ChipField* split_ = new ChipField(8);
  QComboBox* vary_ = new QComboBox;
  ChipField* values_ = new ChipField(Study::kMostRuns);
  QWidget *whereBox_, *splitBox_;
};

}  // namespace kinscope::ui
