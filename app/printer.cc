#include "app/printer.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "core/base/text.h"

namespace kinscope::app {

Printer::Printer() {
#ifdef SIGPIPE
  std::signal(SIGPIPE, SIG_IGN);
#endif
}

void Printer::print(const std::string& text) {
  if (failure_ != 0) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) < text.size() || std::fflush(stdout) != 0) {
    failure_ = errno;
  }
}

void Printer::complain(const std::string& message) {
  std::fprintf(stderr, "kinscope: %s\n", message.c_str());
}

bool Printer::readerHasLeft() const { return failure_ == EPIPE; }

bool Printer::reportFailure() const {
  if (failure_ == 0 || readerHasLeft()) return false;
  complain("Could not print the results: " + asciiLower(std::generic_category().message(failure_)) +
           ".");
  return true;
}

}  // namespace kinscope::app
