#pragma once

#include <string_view>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// Whether the bytes start with the line "0 HEAD", in any encoding.
bool isGedcom(std::string_view bytes);

// Reads a family tree as one row per person, with the parents' ids.
Reading readGedcom(std::string_view bytes, const ReadOptions& options, Progress& progress,
                   std::size_t enoughRows);

}  // namespace kinscope
