#pragma once

#include <optional>
#include <string_view>

#include "core/io/read_options.h"

namespace kinscope {

// The days since 1970-01-01 of 2024-01-31, 2024/01/31, 31.01.2024, 31 Jan 2024, 31jan2024 or
// Jan 31, 2024, each with an optional time of day. `order` decides 01/02/2024 and 01-02-2024.
std::optional<double> readDate(std::string_view cell, DateOrder order);

}  // namespace kinscope
