#pragma once

#include <QProgressBar>
#include <QTimer>

#include "ui/common/widgets.h"
#include "ui/document/worker.h"

namespace kinscope::ui {

// Floats at the foot of its parent while the worker is busy for longer than a moment: what it does,
// how far it is, and a button to cancel. It is in no layout, so nothing moves when it appears.
class ActivityBar : public QFrame {
  Q_OBJECT

 public:
  ActivityBar(Worker& worker, QWidget* parent);

 signals:
  // The work is slow enough that what is on screen should look out of date.
  void appeared();

 private:
  void poll();

  Worker& worker_;
  QLabel* task_;
  QProgressBar* bar_;
  QTimer timer_;
};

}  // namespace kinscope::ui
