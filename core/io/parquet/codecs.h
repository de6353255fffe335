#pragma once

#include <string>
#include <string_view>

#include "core/io/parquet/metadata.h"

namespace kinscope::parquet {

// The `size` bytes that `packed` holds. They lie in `buffer`, unless nothing was compressed.
std::string_view decompress(Codec codec, std::string_view packed, std::size_t size,
                            std::string& buffer);

}  // namespace kinscope::parquet
