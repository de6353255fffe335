#pragma once

#include <QTemporaryDir>
#include <filesystem>
#include <string>
#include <string_view>

namespace kinscope::testing {

// A file of the checkout, such as "resources/examples/psid1976.csv".
std::filesystem::path sourceFile(std::string_view relative);

std::string contentsOf(const std::filesystem::path& file);

// A folder that goes away with this object.
class ScratchFolder {
 public:
  std::filesystem::path path(std::string_view name = {}) const;
  std::filesystem::path write(std::string_view name, std::string_view contents) const;

 private:
  QTemporaryDir folder_;
};

}  // namespace kinscope::testing
