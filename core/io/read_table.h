#pragma once

#include <filesystem>
#include <string_view>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// Reads a data file, or a folder of Parquet files. Its contents tell its format, not its name. What
// was skipped or guessed is in the table's notes and warnings; an Error names the file, the cause
// and, for text, the line.
Table readTable(const std::filesystem::path& file, const ReadOptions& options, Progress& progress);

// The same, with what was detected. A reader may stop once it has `enoughRows`.
Reading readFile(const std::filesystem::path& file, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows = kAllRows);

// The same for a file's contents.
Reading readBytes(std::string_view bytes, const ReadOptions& options, Progress& progress,
                  std::size_t enoughRows = kAllRows);

}  // namespace kinscope
