#pragma once

#include <future>
#include <thread>

#include "core/base/progress.h"

namespace kinscope::app {

// While it lives, says on standard error every few seconds how far the work is.
class ProgressPrinter {
 public:
  explicit ProgressPrinter(const Progress& progress);
  ~ProgressPrinter();

 private:
  std::promise<void> stop_;
  std::thread thread_;
};

}  // namespace kinscope::app
