#pragma once

#include <string>
#include <string_view>

#include "core/base/progress.h"

namespace kinscope {

inline bool isGzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

// The contents of a .gz file, within the limits on unpacked size.
std::string gunzip(std::string_view packed, Progress& progress);

}  // namespace kinscope
