#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// Reads a data frame from an unpacked .rds or .RData file: the chosen one, or else the largest.
Reading readRData(std::string_view bytes, const ReadOptions& options, Progress& progress,
                  std::size_t enoughRows);

// The names of its data frames, with those in lists. A file that is a single data frame has none.
std::vector<std::string> dataFramesIn(std::string_view bytes, Progress& progress);

}  // namespace kinscope
