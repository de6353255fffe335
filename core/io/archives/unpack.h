#pragma once

#include <string>
#include <string_view>

#include "core/base/progress.h"

namespace kinscope {

// Whether the bytes were compressed by gzip, bzip2, xz or zstd.
bool isPacked(std::string_view bytes);

// Their contents, within the limits on unpacked size.
std::string unpack(std::string_view packed, Progress& progress);

}  // namespace kinscope
