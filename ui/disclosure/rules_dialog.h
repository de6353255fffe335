#pragma once

#include <QCheckBox>
#include <QDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QSpinBox>
#include <optional>

#include "core/disclosure/rules.h"

namespace kinscope::ui {

class RulesDialog : public QDialog {
 public:
  RulesDialog(const std::optional<DisclosureRules>& rules, QWidget* parent);

  // Nothing if they are turned off.
  std::optional<DisclosureRules> rules() const;

 private:
  // A rule that can be left out.
  struct Choice {
    QCheckBox* applies = nullptr;
    QSpinBox* number = nullptr;

    std::optional<int> value() const;
  };
  struct Range {
    int least, usual, most;
  };
  static Choice addChoice(QFormLayout& form, const char* key, const QString& label,
                          const QString& unit, Range range, std::optional<int> value);

  std::optional<double> givenDominance_;  // which may be finer than its field
  QCheckBox* on_ = new QCheckBox("&Apply disclosure rules to everything that leaves Kinscope");
  QSpinBox* minCount_ = new QSpinBox;
  Choice degrees_, dominance_, digits_, rounding_;
  QLineEdit* personIds_ = new QLineEdit;
};

}  // namespace kinscope::ui
