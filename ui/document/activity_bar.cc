#include "ui/document/activity_bar.h"

#include "ui/common/qt_text.h"

namespace kinscope::ui {

ActivityBar::ActivityBar(Worker& worker, QWidget* parent)
    : QFrame(parent), worker_(worker), task_(makeLabel({})), bar_(new QProgressBar) {
  setObjectName("activity");
  task_->setWordWrap(false);
  bar_->setTextVisible(false);
  QPushButton* cancel = makeButton("Cancel");
  cancel->setObjectName("cancel");
  auto* row = makeRow(this, 12);
  row->setContentsMargins(14, 6, 6, 6);
  row->addWidget(task_);
  row->addWidget(bar_, 1);
  row->addWidget(cancel);
  hide();

  connect(cancel, &QPushButton::clicked, &worker, &Worker::cancel);
  connect(&timer_, &QTimer::timeout, this, &ActivityBar::poll);
  const auto restart = [this] {
    hide();
    worker_.busy() ? timer_.start(300) : timer_.stop();
  };
  connect(&worker, &Worker::busyChanged, this, restart);
  connect(&worker, &Worker::finished, this, restart);
}

void ActivityBar::poll() {
  const Progress::State state = worker_.progress();
  task_->setText(qs(state.task.empty() ? "Working" : state.task) + "…");
  bar_->setValue(qRound(100 * state.fraction));
  resize(std::min(parentWidget()->width() - 32, 480), sizeHint().height());
  move((parentWidget()->width() - width()) / 2, parentWidget()->height() - height() - 16);
  timer_.start(80);
  if (!isHidden()) return;
  show();
  raise();
  emit appeared();
}

}  // namespace kinscope::ui
