#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QThreadPool>
#include <QTimer>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "core/project/runner.h"

namespace kinscope::ui {

// Loads data and runs analyses off the GUI thread, one request at a time.
//
// A newer request drops any that waits. It cancels the running one too, unless that is about to
// finish, so that a drag keeps showing results, or is reading a file that the new one needs as
// well.
class Worker : public QObject {
  Q_OBJECT

 public:
  Worker();
  ~Worker() override;

  void requestData(const Project& project, const std::string& name);
  // In a drag, an analysis that has sketch options runs under those first.
  void requestAnalysis(const Project& project, const std::string& id, bool dragging = false);
  void cancel();
  // For another project: cancels, and delivers nothing more of the old one.
  void forget();

  bool busy() const { return running_ != nullptr; }
  Progress::State progress() const;
  // As last loaded, which can lag behind the project; null if it never was.
  const DataOutcome* data(const std::string& name) const;
  // Gives Inputs the tables that are loaded, and an Error for the others.
  Inputs::DataSets loadedDataSets() const;
  // With the labels of those tables.
  AnalysisNames names(const Project& project) const;

  // Lends the runner, with all that it remembers, to work on another thread (see runModally()).
  void withRunner(Progress& progress, const std::function<void(Runner&)>& work);

 signals:
  void dataLoaded(const std::string& name);
  // `current` is false if a newer request is on its way.
  void finished(const std::string& id, const Outcome& outcome, bool current);
  void sketched(const std::string& id, const Outcome& outcome);
  void busyChanged(bool busy);
  void cancelled();

 private:
  struct Job;

  void submit(std::shared_ptr<Job> job);
  void start();
  void work(const std::shared_ptr<Job>& job);
  void sketch(const std::shared_ptr<Job>& job, Runner& runner);
  void end(const std::shared_ptr<Job>& job, const std::optional<Outcome>& outcome);

  Runner runner_;
  std::timed_mutex runnerMutex_;
  std::shared_ptr<Job> running_, waiting_;
  QElapsedTimer runningFor_;
  QTimer grace_;
  std::map<std::string, DataOutcome> data_;
  QThreadPool thread_;
};

}  // namespace kinscope::ui
