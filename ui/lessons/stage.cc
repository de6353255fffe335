#include "ui/lessons/stage.h"

#include <QTimer>
#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/report/markup_writers.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/document/activity_bar.h"

namespace kinscope::ui {
namespace {

std::vector<Value> valuesOf(const LessonStep& step, const Report& report) {
  if (!step.values) return report.values;
  std::vector<Value> shown;
  for (const std::string& name : *step.values) {
    report.value(name);  // throws if there is none
    Value value = *std::find_if(report.values.begin(), report.values.end(),
                                [&](const Value& other) { return other.name == name; });
    if (value.title.empty()) value.title = name;
    shown.push_back(std::move(value));
  }
  return shown;
}

}  // namespace

Stage::Stage(Worker& worker)
    : worker_(worker),
      warningArea_(makeScrollArea(warning_)),
      sliderArea_(makeScrollArea(sliders_)) {
  setObjectName("stage");
  notice_->setObjectName("stageNotice");
  warning_->setObjectName("stageWarning");
  warning_->setAlignment(Qt::AlignTop);
  newSample_->setObjectName("newSample");
  newSample_->setShortcut(Qt::Key_N);
  newSample_->setToolTip("Draw the simulated data again (N)");
  reset_->setObjectName("resetStage");
  figure_->setMinimumHeight(200);
  figure_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  values_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);

  table_->setObjectName("stageTable");
  table_->setTextFormat(Qt::RichText);
  table_->setAlignment(Qt::AlignTop);
  tableArea_ = makeScrollArea(table_);

  auto* top = makeRow(nullptr, 6);
  top->addWidget(values_, 100);
  top->addStretch(1);
  top->addWidget(reset_, 0, Qt::AlignTop);
  top->addWidget(newSample_, 0, Qt::AlignTop);
  auto* column = makeColumn(this, 6);
  column->setContentsMargins(20, 14, 20, 14);
  column->addLayout(top);
  column->addWidget(notice_);
  column->addWidget(figure_, 100);
  column->addWidget(tableArea_, 100);
  column->addStretch(1);
  column->addWidget(caption_);
  column->addWidget(warningArea_);
  column->addWidget(sliderArea_);
  new ActivityBar(worker, this);

  connect(&worker, &Worker::finished, this, &Stage::receive);
  connect(&worker, &Worker::cancelled, this, [this] {
    if (isVisible()) notice_->say(Notice::Kind::Prompt, "Cancelled. Move a slider or press Reset.");
  });
  connect(reset_, &QPushButton::clicked, this, [this] { play(original_); });
  connect(newSample_, &QPushButton::clicked, this, [this] {
    Project next = played_;
    drawNewSample(next);
    play(std::move(next));
  });
  connect(figure_, &FigureView::optionChosen, this,
          [this](const std::string& option, const TreeValue& value) {
            Project next = played_;
            if (AnalysisEntry* entry = next.findAnalysis(step_.analysis))
              entry->options.set(option, value);
            play(std::move(next));
          });
  connect(sliders_, &SliderBar::moved, this, [this](std::size_t index, double value) {
    Project next = played_;
    moveControl(next, controls_.at(index), value);
    play(std::move(next));
  });
}

void Stage::display(const Project& project, LessonStep step) {
  if (project != original_) original_ = played_ = project;
  if (step.analysis != step_.analysis) report_.reset();
  step_ = std::move(step);
  warningHeight_ = 0;
  newSample_->setVisible(canDrawNewSample(project, step_.analysis));
  notice_->clear();
  showReport();
  play(played_);
}

void Stage::clear() {
  original_ = played_ = {};
  step_ = {};
  report_.reset();
}

void Stage::setType(int fontPixels, bool captioned) {
  figure_->setFontPixels(fontPixels);
  captioned_ = captioned;
  warningHeight_ = 0;
  QTimer::singleShot(0, this, &Stage::fitWarning);  // once the style sheet has followed
}

void Stage::play(Project project) {
  played_ = std::move(project);
  worker_.requestAnalysis(played_, step_.analysis);
}

void Stage::receive(const std::string& id, const Outcome& outcome, bool current) {
  if (!isVisible() || id != step_.analysis || (!current && !outcome.report)) return;
  if (outcome.report) report_ = outcome.report;
  const char* stale = !outcome.report && report_ ? " The figure is from earlier settings." : "";
  notice_->say(Notice::Kind::Error, qs(outcome.message) + stale);
  showReport();
  emit reported();
}

void Stage::showFigureOrTable() {
  if (step_.figure.empty() && report_->figures.empty()) {
    const auto table = std::find_if(report_->tables.begin(), report_->tables.end(),
                                    [](const ReportTable& one) { return !one.microdata; });
    if (table == report_->tables.end()) return figure_->hide();
    // As text, which takes the large type of a presentation.
    table_->setText(qs(htmlTable(*table)).replace("solid #000", "solid " + theme().muted.name()));
    figure_->hide();
    return tableArea_->show();
  }
  const Figure& figure =
      step_.figure.empty() ? report_->figures.front() : report_->figure(step_.figure);
  const AnalysisEntry* entry = played_.findAnalysis(step_.analysis);
  figure_->display(figure, entry != nullptr ? entry->styleOf(figure.name) : FigureStyle());
  caption_->setText(qs(figure.caption));
}

// Its room is a line at least and only grows, so that the figure does not jump during a drag.
void Stage::fitWarning() {
  warning_->ensurePolished();
  const QMargins margins = layout()->contentsMargins();
  warningHeight_ = std::max({warningHeight_, warning_->fontMetrics().height(),
                             warning_->heightForWidth(rect().marginsRemoved(margins).width())});
  warningArea_->setFixedHeight(std::min(warningHeight_, height() / 3));
}

void Stage::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  warningHeight_ = 0;
  fitWarning();
}

void Stage::showReport() {
  for (QWidget* part : QList<QWidget*>{values_, figure_, warningArea_, sliderArea_}) {
    part->setVisible(report_ != nullptr);
  }
  tableArea_->hide();
  caption_->clear();
  caption_->setVisible(report_ && captioned_);
  if (!report_) return;
  try {
    showFigureOrTable();
    values_->display(valuesOf(step_, *report_));
    controls_ = stepControls(played_, step_, *report_);
  } catch (const Error& error) {
    notice_->say(Notice::Kind::Error, error.what());
    values_->display({});
    figure_->hide();
    controls_.clear();
  }
  warning_->setText(qs(join(report_->warnings, "\n")));
  fitWarning();

  std::vector<SliderBar::Line> lines;
  lines.reserve(controls_.size());
  for (const StepControl& control : controls_) lines.push_back({control.setting, control.whole});
  sliders_->display(lines);
  sliderArea_->setVisible(!lines.empty());
  // New rows have their size only once they are shown.
  QTimer::singleShot(0, this, [this] {
    sliderArea_->setFixedHeight(std::min(sliders_->sizeHint().height(), height() / 3));
  });
}

}  // namespace kinscope::ui
