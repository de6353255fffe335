#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace kinscope {

// A problem with the user's data or options. The message is shown as it stands, so it is made of
// whole sentences that name the variable, row or option, and say what to do.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message) : std::runtime_error(message) {}

  template <typename First, typename... Rest>
  Error(fmt::format_string<First, Rest...> pattern, First&& first, Rest&&... rest)
      : std::runtime_error(
            fmt::format(pattern, std::forward<First>(first), std::forward<Rest>(rest)...)) {}
};

// Nothing is wrong, but a form is not filled in yet. The window shows it as a prompt.
class Incomplete : public Error {
 public:
  using Error::Error;
};

}  // namespace kinscope
