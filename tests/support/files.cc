#include "tests/support/files.h"

#include <fstream>
#include <sstream>

namespace kinscope::testing {

std::filesystem::path sourceFile(std::string_view relative) {
  return std::filesystem::path(KINSCOPE_SOURCE_DIR) / relative;
}

std::string contentsOf(const std::filesystem::path& file) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf();
  return contents.str();
}

std::filesystem::path ScratchFolder::path(std::string_view name) const {
  return std::filesystem::path(folder_.path().toStdString()) / name;
}

std::filesystem::path ScratchFolder::write(std::string_view name, std::string_view contents) const {
  std::ofstream(path(name), std::ios::binary) << contents;
  return path(name);
}

}  // namespace kinscope::testing
