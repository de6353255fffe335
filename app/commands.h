#pragma once

#include <filesystem>
#include <optional>
#include <string>

// The command line's commands. Each returns the exit status.
namespace kinscope::app {

inline constexpr int kSuccess = 0;
inline constexpr int kSomethingFailed = 1;
inline constexpr int kWrongCall = 2;

struct Output {
  bool json = false;
  std::optional<std::filesystem::path> folder;
};

int runCommand(const std::filesystem::path& project, const Output& output);
int describeCommand(const std::filesystem::path& dataFile, const Output& output);
// With no kind, lists them all.
int helpCommand(const std::string& kind);

std::string usageText();

}  // namespace kinscope::app
