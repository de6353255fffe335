#pragma once

#include <string_view>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// Reads delimited text in UTF-8.
Reading readDelimited(std::string_view text, const ReadOptions& options, Progress& progress,
                      std::size_t enoughRows = kAllRows);

}  // namespace kinscope
