#pragma once

#include <QFrame>
#include <QShortcut>

#include "ui/document/document.h"
#include "ui/lessons/stage.h"

namespace kinscope::ui {

// The project's lesson, a step at a time. If an analysis is selected instead, its figures are the
// steps and there is no text: that is how an analysis is presented.
class LessonPage : public QFrame {
  Q_OBJECT

 public:
  LessonPage(Document& document, Worker& worker);

  void refresh();
  // In large type, for a projector.
  void setPresenting(bool presenting);

 signals:
  void presentationToggled();

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  QWidget* makeTextPane();
  QLayout* makeControls();
  std::vector<LessonStep> steps() const;
  void turn(int by);
  void showPlace();
  void fitType();

  Document& document_;
  Selection shown_;
  int position_ = 0;
  bool presenting_ = false;

  Stage* stage_;
  QWidget* textPane_ = nullptr;
  QLabel* title_ = makeLabel({}, TextLook::Title);
  QLabel* text_ = makeLabel({});
  QFrame* questionBox_ = new QFrame;
  QLabel* question_ = makeLabel({});
  QLabel* answer_ = makeLabel({});
  QPushButton* reveal_ = makeButton("Show the answer", ButtonLook::Quiet);
  QLabel* place_ = makeLabel({}, TextLook::Muted);
  QPushButton* back_ = makeButton("Back");
  QPushButton* next_ = makeButton("Next", ButtonLook::Primary);
  QShortcut* leave_ = new QShortcut(this);
  QPushButton* present_ = makeButton("Present", ButtonLook::Quiet);
};

}  // namespace kinscope::ui
