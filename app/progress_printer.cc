#include "app/progress_printer.h"

#include <cstdio>

namespace kinscope::app {

ProgressPrinter::ProgressPrinter(const Progress& progress)
    : thread_([&progress, stopped = stop_.get_future()] {
        while (stopped.wait_for(std::chrono::seconds(3)) == std::future_status::timeout) {
          const Progress::State state = progress.state();
          if (state.task.empty()) continue;
          std::fprintf(stderr, "%s: %.0f%%\n", state.task.c_str(), 100 * state.fraction);
        }
      }) {}

ProgressPrinter::~ProgressPrinter() {
  stop_.set_value();
  thread_.join();
}

}  // namespace kinscope::app
