#pragma once

#include <QScrollArea>
#include <memory>

#include "core/project/lesson_controls.h"
#include "ui/common/widgets.h"
#include "ui/document/worker.h"
#include "ui/results/cards.h"
#include "ui/results/slider_bar.h"

namespace kinscope::ui {

// One step's values, figure and sliders; a table stands in if there is no figure. It plays with a
// copy of the project, so nothing that is done here needs saving.
class Stage : public QWidget {
  Q_OBJECT

 public:
  explicit Stage(Worker& worker);

  // The sliders stay where they are for as long as `project` is the same.
  void display(const Project& project, LessonStep step);
  // Forgets the project and its results.
  void clear();
  // A presentation has no room for the caption.
  void setType(int fontPixels, bool captioned);
  // The latest of the step's analysis, or null.
  const Report* report() const { return report_.get(); }

 signals:
  void reported();

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void fitWarning();
  void play(Project project);
  void receive(const std::string& id, const Outcome& outcome, bool current);
  void showReport();
  void showFigureOrTable();

  Worker& worker_;
  Project original_, played_;
  LessonStep step_;
  bool captioned_ = true;
  std::shared_ptr<const Report> report_;
  std::vector<StepControl> controls_;

  ValueStrip* values_ = new ValueStrip;
  FigureView* figure_ = new FigureView;
  QLabel* table_ = makeLabel({});
  QScrollArea* tableArea_ = nullptr;
  QLabel* caption_ = makeLabel({}, TextLook::Help);
  QLabel* warning_ = makeLabel({}, TextLook::Help);
  QScrollArea* warningArea_;
  int warningHeight_ = 0;
  Notice* notice_ = new Notice;
  SliderBar* sliders_ = new SliderBar;
  QScrollArea* sliderArea_;
  QPushButton* newSample_ = makeButton("New sample");
  QPushButton* reset_ = makeButton("Reset", ButtonLook::Quiet, "reset");
};

}  // namespace kinscope::ui
