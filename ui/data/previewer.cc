#include "ui/data/previewer.h"

namespace kinscope::ui {

Previewer::Previewer(Worker& worker) : worker_(worker) { thread_.setMaxThreadCount(1); }

Previewer::~Previewer() {
  cancel();
  thread_.waitForDone();
}

void Previewer::start(std::function<Show(Progress&)> work) {
  cancel();
  running_ = std::make_shared<Progress>();
  thread_.start([this, work = std::move(work), progress = running_] {
    Show show;
    try {
      progress->check();
      show = work(*progress);
    } catch (const Cancelled&) {
      return;
    } catch (const std::bad_alloc&) {
      show = [this] {
        emit failed("There is not enough memory. Load fewer columns or filter the rows.");
      };
    } catch (const std::exception& error) {
      show = [this, problem = QString(error.what())] { emit failed(problem); };
    }
    QMetaObject::invokeMethod(this, [progress, show = std::move(show)] {
      if (!progress->cancelled()) show();
    });
  });
}

void Previewer::cancel() {
  if (running_) running_->cancel();
  running_.reset();
}

Progress::State Previewer::progress() const {
  return running_ ? running_->state() : Progress::State();
}

DataOutcome Previewer::load(const Project& project, const std::string& name, Progress& progress) {
  DataOutcome outcome;
  worker_.withRunner(progress,
                     [&](Runner& runner) { outcome = runner.load(project, name, progress); });
  return outcome;
}

std::string problemOf(const DataOutcome& outcome) {
  return outcome.preparation.problem.empty() ? outcome.message : outcome.preparation.problem;
}

}  // namespace kinscope::ui
