#pragma once

#include "ui/common/widgets.h"
#include "ui/data/step_actions.h"

namespace kinscope::ui {

// A data set's steps as cards, each with its report, above the buttons that add one. On a card,
// Enter edits, Delete removes, and Ctrl with an arrow moves the step.
class StepList : public QWidget {
 public:
  explicit StepList(StepActions& actions);

  // Without a `preparation`, the reports are not known yet.
  void display(const std::vector<Step>& steps, const Preparation* preparation);

 private:
  class Card;

  void focusCard(std::size_t position);
  void move(std::size_t position, int by);

  StepActions& actions_;
  QLabel* intro_ =
      makeLabel("Steps run from top to bottom. They leave the source as it is.", TextLook::Help);
  QVBoxLayout* cardColumn_ = makeColumn(nullptr, 6);
  std::vector<Card*> cards_;
};

}  // namespace kinscope::ui
