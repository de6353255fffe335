#pragma once

#include <cstdint>
#include <limits>

namespace kinscope {

// A missing or incomputable number is NaN, in data and in results. No report prints it as one.
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr bool isMissing(double value) { return value != value; }

// The code of a category, counted from 0.
using Code = std::int32_t;
inline constexpr Code kMissingCode = -1;

}  // namespace kinscope
