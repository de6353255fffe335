#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/io/fixed/codebook.h"
#include "core/io/reading.h"

namespace kinscope {

// What can be said of a file even if it cannot be read yet, and so helps to choose its options.
struct FileOutline {
  FileFormat format = FileFormat::Delimited;
  std::vector<std::string> sheets;      // or the data sets of a SAS transport file or an R file
  std::vector<std::string> firstLines;  // of text, each cut to a length fit to show
  std::string legacyWords;              // for wordsAs(), if that text is not Unicode
  std::vector<std::string> members;     // the data files of a zip archive
  std::vector<std::string> codebooks;   // files beside text that may hold its layout
  std::vector<Codebook::RecordType> recordTypes;
};

// Throws an Error if no choice of options could make the file readable. Of `options`, only the
// member of an archive and the kind of layout count, and only as far as they can be followed.
FileOutline outlineOf(const std::filesystem::path& file, Progress& progress,
                      const ReadOptions& options = {});

}  // namespace kinscope
