#include "ui/common/modal_work.h"

#include <QDialog>
#include <QProgressBar>
#include <QTimer>
#include <future>

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

// Closing it only asks the work to stop; it stays until the work has.
class WaitDialog : public QDialog {
 public:
  WaitDialog(QWidget* parent, Progress& progress) : QDialog(parent), progress_(progress) {}
  void reject() override { progress_.cancel(); }

 private:
  Progress& progress_;
};

}  // namespace

void runModally(QWidget* parent, const QString& title, const std::function<void(Progress&)>& work) {
  using namespace std::chrono_literals;
  Progress progress;
  std::future<void> job = std::async(std::launch::async, [&] { work(progress); });
  if (job.wait_for(120ms) == std::future_status::ready) return job.get();

  WaitDialog dialog(parent, progress);
  dialog.setObjectName("wait");
  dialog.setWindowTitle(title);
  dialog.setMinimumWidth(380);
  QLabel* task = makeLabel(title);
  auto* bar = new QProgressBar;
  bar->setTextVisible(false);
  QPushButton* cancel = makeButton("Cancel");
  auto* column = makeColumn(&dialog, 12, 18);
  column->addWidget(task);
  column->addWidget(bar);
  column->addWidget(cancel, 0, Qt::AlignRight);
  QObject::connect(cancel, &QPushButton::clicked, &dialog, &QDialog::reject);
  QTimer poll;
  QObject::connect(&poll, &QTimer::timeout, &dialog, [&] {
    const Progress::State state = progress.state();
    if (!state.task.empty()) task->setText(progress.cancelled() ? "Stopping…" : qs(state.task));
    bar->setValue(qRound(100 * state.fraction));
    if (job.wait_for(0ms) == std::future_status::ready) dialog.accept();
  });
  poll.start(30ms);
  dialog.exec();
  job.get();
  progress.check();
}

}  // namespace kinscope::ui
