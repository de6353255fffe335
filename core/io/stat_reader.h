#pragma once

#include <string_view>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// Reads a Stata, SPSS or SAS file with its labels, dates and missing values. ReadStat parses it in
// a process of its own, and nothing that comes back from there is trusted.
Reading readStatFile(std::string_view bytes, FileFormat format, const ReadOptions& options,
                     Progress& progress, std::size_t enoughRows);

}  // namespace kinscope
