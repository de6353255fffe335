#include "ui/lessons/lesson_page.h"

#include <algorithm>

#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/lessons/prose.h"

namespace kinscope::ui {
namespace {

void setProse(QLabel& label, const std::string& markdown, const Document& document) {
  label.setTextFormat(Qt::RichText);
  label.setText(proseHtml(markdown, document.file().parent_path()));
  label.setVisible(!markdown.empty());
}

QString presentationSheet(int pixels) {
  QString sheet = resourceBytes("theme/presentation.qss");
  const std::pair<const char*, double> sizes[] = {
      {"<small>", 0.8}, {"<body>", 1}, {"<large>", 1.4}, {"<field>", 4}};
  for (const auto& [name, size] : sizes)
    sheet.replace(name, QString("%1px").arg(qRound(size * pixels)));
  return sheet;
}

}  // namespace

LessonPage::LessonPage(Document& document, Worker& worker)
    : document_(document), stage_(new Stage(worker)) {
  setObjectName("lessonPage");
  setProperty("look", "page");
  textPane_ = makeTextPane();
  auto* body = makeRow(nullptr, 0);
  body->addWidget(textPane_);
  body->addWidget(stage_, 1);
  auto* foot = new QFrame;
  foot->setObjectName("lessonFoot");
  foot->setLayout(makeControls());
  auto* column = makeColumn(this, 0);
  column->addLayout(body, 1);
  column->addWidget(foot);
  setFocusProxy(next_);

  leave_->setKeys({Qt::Key_Escape, Qt::Key_F5});
  leave_->setEnabled(false);
  connect(leave_, &QShortcut::activated, this, &LessonPage::presentationToggled);
  // Not the buttons' own, which would pass the key on to the navigator at either end.
  connect(new QShortcut(Qt::Key_PageUp, this), &QShortcut::activated, back_, &QPushButton::click);
  connect(new QShortcut(Qt::Key_PageDown, this), &QShortcut::activated, next_, &QPushButton::click);
  connect(stage_, &Stage::reported, this, &LessonPage::showPlace);
  connect(&document, &Document::replaced, this, [this] {
    shown_ = {};
    position_ = 0;
    stage_->clear();
  });
}

QWidget* LessonPage::makeTextPane() {
  questionBox_->setProperty("look", "prompt");
  reveal_->setObjectName("revealAnswer");
  auto* question = makeColumn(questionBox_, 6, 12);
  question->addWidget(makeLabel("Try it", TextLook::Section));
  question->addWidget(question_);
  question->addWidget(reveal_, 0, Qt::AlignLeft);
  question->addWidget(answer_);
  connect(reveal_, &QPushButton::clicked, this, [this] {
    reveal_->hide();
    answer_->show();
  });

  auto* content = new QWidget;
  auto* column = makeColumn(content, 12, 18);
  column->addWidget(title_);
  column->addWidget(text_);
  column->addWidget(questionBox_);
  column->addStretch();
  auto* pane = new QFrame;
  pane->setObjectName("lessonText");
  pane->setProperty("look", "panel");
  makeColumn(pane, 0)->addWidget(makeScrollArea(content));
  return pane;
}

QLayout* LessonPage::makeControls() {
  next_->setObjectName("nextStep");

  connect(back_, &QPushButton::clicked, this, [this] { turn(-1); });
  connect(next_, &QPushButton::clicked, this, [this] { turn(1); });
  connect(present_, &QPushButton::clicked, this, &LessonPage::presentationToggled);
  auto* row = makeRow(nullptr, 8);
  row->setContentsMargins(18, 8, 14, 8);
  row->addWidget(back_);
  row->addWidget(next_);
  row->addSpacing(8);
  row->addWidget(place_, 100);
  row->addStretch(1);
  row->addWidget(present_);
  return row;
}

std::vector<LessonStep> LessonPage::steps() const {
  const AnalysisEntry* entry = document_.selectedAnalysis();
  if (entry == nullptr) return document_.project().lesson;
  std::vector<LessonStep> steps;
  if (const Report* report = stage_->report()) {
    for (const Figure& figure : report->figures) {
      steps.push_back({.title = figure.title, .analysis = entry->id, .figure = figure.name});
    }
  }
  if (steps.empty()) steps.push_back({.analysis = entry->id});
  return steps;
}

void LessonPage::refresh() {
  if (std::exchange(shown_, document_.selection()) != document_.selection()) {
    position_ = 0;
    stage_->clear();
  }
  turn(0);
}

void LessonPage::turn(int by) {
  const std::vector<LessonStep> all = steps();
  position_ = std::clamp(position_ + by, 0, static_cast<int>(all.size()) - 1);
  const LessonStep& step = all[position_];
  title_->setText(qs(step.title));
  setProse(*text_, step.text, document_);
  setProse(*question_, step.question, document_);
  setProse(*answer_, step.answer, document_);
  questionBox_->setVisible(!step.question.empty());
  reveal_->setVisible(!step.answer.empty());
  answer_->hide();
  textPane_->setVisible(document_.selectedAnalysis() == nullptr);
  stage_->display(document_.project(), step);
  showPlace();
}

void LessonPage::showPlace() {
  const std::vector<LessonStep> all = steps();
  const int count = static_cast<int>(all.size());
  back_->setEnabled(position_ > 0);
  next_->setEnabled(position_ + 1 < count);
  const bool lesson = document_.selectedAnalysis() == nullptr;
  const std::string& title = lesson              ? document_.project().title
                             : position_ < count ? all[position_].title
                                                 : all.back().title;
  const Report* report = stage_->report();
  place_->setVisible(lesson || report == nullptr || !report->figures.empty());
  place_->setText(
      QString("%1 %2 of %3").arg(lesson ? "Step" : "Figure").arg(position_ + 1).arg(count) +
      (title.empty() ? "" : "  ·  " + qs(title)));
}

void LessonPage::setPresenting(bool presenting) {
  presenting_ = presenting;
  present_->setText(presenting ? "Leave (Esc)" : "Present");
  leave_->setEnabled(presenting);
  fitType();
}

void LessonPage::resizeEvent(QResizeEvent* event) {
  QFrame::resizeEvent(event);
  fitType();
}

void LessonPage::fitType() {
  const int pixels = presenting_ ? std::max(18, height() / 40) : 14;
  stage_->setType(presenting_ ? pixels : 13, !presenting_);
  textPane_->setFixedWidth(presenting_ ? width() * 3 / 10 : 340);
  const QString sheet = presenting_ ? presentationSheet(pixels) : "";
  if (sheet != styleSheet()) setStyleSheet(sheet);
}

}  // namespace kinscope::ui
