#pragma once

#include <QThreadPool>

#include "ui/document/worker.h"

namespace kinscope::ui {

// Does the work of a dialog or a view off the GUI thread. It outlives a dialog, so that closing one
// never waits for work that is slow to stop.
class Previewer : public QObject {
  Q_OBJECT

 public:
  using Show = std::function<void()>;

  explicit Previewer(Worker& worker);
  ~Previewer() override;

  // Cancels earlier work. What `work` returns is called on the GUI thread, unless it is cancelled
  // first. `work` itself must not touch the dialog, and what else it throws is told by failed().
  void start(std::function<Show(Progress&)> work);
  void cancel();
  Progress::State progress() const;

  // For any thread but the GUI's. The window's runner does it and remembers it, so a trial that is
  // then accepted needs no more work.
  DataOutcome load(const Project& project, const std::string& name, Progress& progress);

 signals:
  void failed(const QString& problem);

 private:
  Worker& worker_;
  std::shared_ptr<Progress> running_;
  QThreadPool thread_;
};

// Why there is no table. If a stage failed, it is that stage's own words, without the names of the
// data set and the step.
std::string problemOf(const DataOutcome& outcome);

}  // namespace kinscope::ui
