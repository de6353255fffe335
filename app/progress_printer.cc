#include "app/progress_printer.h"

#include <fmt/core.h>

namespace kinscope::app {

ProgressPrinter::ProgressPrinter(const Progress& progress)
    : thread_([&progress, stopped = stop_.get_future()] {
        while (stopped.wait_for(std::chrono::seconds(3)) == std::future_status::timeout) {
          const Progress::State state = progress.state();
          if (state.task.empty()) continue;
          fmt::print(stderr, "{}: {:.0f}%\n", state.task, 100 * state.fraction);
        }
      }) {}

ProgressPrinter::~ProgressPrinter() {
  stop_.set_value();
  thread_.join();
}

}  // namespace kinscope::app
