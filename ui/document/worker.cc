#include "ui/document/worker.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/error.h"

namespace kinscope::ui {

struct Worker::Job {
  Project project;
  std::vector<std::string> data;
  std::optional<std::string> analysis;
  Fields sketchOptions;

  Progress progress;
  std::atomic<bool> loading = true;
  std::atomic<bool> sketched = false;
  std::atomic<bool> superseded = false;
  bool forgotten = false;  // on the GUI thread only

  bool readsFilesFor(const Job& next) const {
    return loading && std::all_of(data.begin(), data.end(), [&](const std::string& name) {
             const DataSet* mine = project.findData(name);
             const DataSet* theirs = next.project.findData(name);
             return mine != nullptr && theirs != nullptr && mine->source == theirs->source &&
                    std::holds_alternative<FileSource>(mine->source) &&
                    std::find(next.data.begin(), next.data.end(), name) != next.data.end();
           });
  }
};

Worker::Worker() {
  thread_.setMaxThreadCount(1);
  grace_.setSingleShot(true);
  connect(&grace_, &QTimer::timeout, this, [this] {
    if (running_ && waiting_ && !running_->readsFilesFor(*waiting_)) running_->progress.cancel();
  });
}

Worker::~Worker() {
  if (running_) running_->progress.cancel();
  thread_.waitForDone();
}

void Worker::requestData(const Project& project, const std::string& name) {
  auto job = std::make_shared<Job>();
  job->project = project;
  // A simulation's form lists the columns of the data sets that it draws on.
  const DataSet* data = project.findData(name);
  const auto* source = data != nullptr ? std::get_if<SimulationSource>(&data->source) : nullptr;
  if (const Simulator* simulator =
          source != nullptr ? catalog().findSimulator(source->kind) : nullptr) {
    job->data = dataNames(simulator->options(), source->options);
  }
  job->data.push_back(name);
  submit(std::move(job));
}

void Worker::requestAnalysis(const Project& project, const std::string& id, bool dragging) {
  auto job = std::make_shared<Job>();
  job->project = project;
  job->analysis = id;
  const AnalysisEntry* entry = project.findAnalysis(id);
  if (const Analysis* analysis = entry != nullptr ? catalog().findAnalysis(entry->kind) : nullptr) {
    job->data = dataNames(analysis->options(), entry->options);
    if (dragging) job->sketchOptions = analysis->sketchOptions();
  }
  submit(std::move(job));
}

void Worker::submit(std::shared_ptr<Job> job) {
  constexpr qint64 kGraceMs = 250;
  waiting_ = std::move(job);
  if (!running_) {
    start();
    emit busyChanged(true);
    return;
  }
  running_->superseded = true;
  if (running_->sketched) return running_->progress.cancel();
  // A sketch gets longer, or a drag might show nothing at all.
  const qint64 grace = running_->sketchOptions.entries().empty() ? kGraceMs : 4 * kGraceMs;
  grace_.start(static_cast<int>(std::max<qint64>(0, grace - runningFor_.elapsed())));
}

void Worker::cancel() {
  waiting_.reset();
  if (running_) running_->progress.cancel();
}

void Worker::forget() {
  cancel();
  if (running_) running_->forgotten = true;
  data_.clear();
}

Progress::State Worker::progress() const {
  return running_ ? running_->progress.state() : Progress::State();
}

const DataOutcome* Worker::data(const std::string& name) const {
  const auto found = data_.find(name);
  return found == data_.end() ? nullptr : &found->second;
}

Inputs::DataSets Worker::loadedDataSets() const {
  return [this](const std::string& name) {
    const DataOutcome* loaded = data(name);
    if (loaded == nullptr || !loaded->table) throw Error("The data set is not loaded.");
    return loaded->table;
  };
}

AnalysisNames Worker::names(const Project& project) const {
  return AnalysisNames(project, loadedDataSets());
}

void Worker::withRunner(Progress& progress, const std::function<void(Runner&)>& work) {
  std::unique_lock lock(runnerMutex_, std::defer_lock);
  // Not try_lock_for(), which GCC 12's ThreadSanitizer does not see as a lock.
  while (!lock.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(20))) {
    progress.check();
  }
  work(runner_);
}

void Worker::start() {
  grace_.stop();
  running_ = std::move(waiting_);
  runningFor_.start();
  std::erase_if(data_, [&](const auto& item) { return !running_->project.findData(item.first); });
  thread_.start([this, job = running_] { work(job); });
}

void Worker::work(const std::shared_ptr<Job>& job) {
  std::optional<Outcome> outcome;
  const auto deliver = [&](const std::string& name, const DataOutcome& loaded) {
    QMetaObject::invokeMethod(this, [this, job, name, loaded] {
      const DataOutcome* known = data(name);
      if (job->forgotten || (known != nullptr && *known == loaded)) return;
      data_[name] = loaded;
      emit dataLoaded(name);
    });
  };
  try {
    withRunner(job->progress, [&](Runner& runner) {
      for (const std::string& name : job->data) {
        deliver(name, runner.load(job->project, name, job->progress));
      }
      job->loading = false;
      // A slider on a simulation is superseded at once, yet its results should flow; the grace
      // timer cancels this if it takes long.
      if (job->superseded) QMetaObject::invokeMethod(&grace_, [this] { grace_.start(); });
      if (!job->sketchOptions.entries().empty()) sketch(job, runner);
      if (job->analysis) outcome = runner.run(job->project, *job->analysis, job->progress);
    });
  } catch (const Cancelled&) {
    outcome.reset();
  }
  QMetaObject::invokeMethod(this, [this, job, outcome] { end(job, outcome); });
}

// As an analysis of its own, so that the real one keeps the work that the drag has not touched.
void Worker::sketch(const std::shared_ptr<Job>& job, Runner& runner) {
  Project project = job->project;
  AnalysisEntry entry = *project.findAnalysis(*job->analysis);
  for (const auto& option : job->sketchOptions.entries())
    entry.options.set(option.name, option.value);
  const std::string id = project.add(std::move(entry));
  const Outcome outcome = runner.run(project, id, job->progress);
  QMetaObject::invokeMethod(this, [this, job, outcome] {
    if (outcome.report && !job->forgotten) emit sketched(*job->analysis, outcome);
  });
  job->sketched = true;
  if (job->superseded) throw Cancelled();
}

void Worker::end(const std::shared_ptr<Job>& job, const std::optional<Outcome>& outcome) {
  running_.reset();
  const bool more = waiting_ != nullptr;
  if (more) start();
  if (outcome && !job->forgotten) emit finished(*job->analysis, *outcome, !job->superseded);
  if (!more && !job->forgotten && (job->progress.cancelled() || job->superseded) &&
      (!outcome || job->superseded)) {
    emit cancelled();
  }
  if (!busy()) emit busyChanged(false);
}

}  // namespace kinscope::ui
