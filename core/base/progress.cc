#include "core/base/progress.h"

#include <algorithm>

namespace kinscope {

void Progress::begin(std::string task, std::size_t steps) {
  check();
  if (repeats_ > 0) return;
  const std::lock_guard lock(mutex_);
  task_ = std::move(task);
  steps_ = steps;
  done_ = 0;
}

void Progress::advance(std::size_t steps) {
  if (repeats_ == 0) done_.fetch_add(steps, std::memory_order_relaxed);
  check();
}

Progress::Repeats::Repeats(Progress& progress, std::string task, std::size_t steps)
    : progress_(progress), outermost_(progress.repeats_ == 0) {
  progress.begin(std::move(task), steps);
  ++progress.repeats_;
}

void Progress::Repeats::advance() const {
  if (outermost_) ++progress_.done_;
  progress_.check();
}

void Progress::check() const {
  if (cancelled_) throw Cancelled();
}

Progress::State Progress::state() const {
  const std::lock_guard lock(mutex_);
  const double fraction =
      steps_ == 0 ? 0 : static_cast<double>(done_) / static_cast<double>(steps_);
  return {task_, std::min(fraction, 1.0)};
}

}  // namespace kinscope
