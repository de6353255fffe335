#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// What can be said of a file whatever the import options, and so helps to choose them.
struct FileOutline {
  FileFormat format = FileFormat::Delimited;
  std::vector<std::string> sheets;
  std::vector<std::string> firstLines;  // of delimited text, each cut to a length fit to show
};

// Throws an Error if no choice of options could make the file readable.
FileOutline outlineOf(const std::filesystem::path& file, Progress& progress);

}  // namespace kinscope
