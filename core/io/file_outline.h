#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// What can be said of a file whatever the import options, and so helps to choose them.
struct FileOutline {
  FileFormat format = FileFormat::Delimited;
  std::vector<std::string> sheets;      // or the data sets of a SAS transport file
  std::vector<std::string> firstLines;  // of delimited text, each cut to a length fit to show
  std::string legacyWords;              // for wordsAs(), if that text is not Unicode
};

// Throws an Error if no choice of options could make the file readable.
FileOutline outlineOf(const std::filesystem::path& file, Progress& progress);

}  // namespace kinscope
