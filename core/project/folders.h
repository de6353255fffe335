#pragma once

#include <filesystem>
#include <string>

namespace kinscope {

// Where the paths in a project file start.
struct Folders {
  std::filesystem::path project;
  // The files that come with Kinscope. A path into them is written "kinscope:examples/x.csv", so
  // that a saved copy of an example opens on any machine.
  std::filesystem::path resources;

  std::filesystem::path resolve(const std::string& written) const;
  // Relative to the project's folder, unless the two share no more than the root.
  std::string written(const std::filesystem::path& absolute) const;
};

}  // namespace kinscope
