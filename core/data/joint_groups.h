#pragma once

#include <span>

#include "core/data/categories.h"

namespace kinscope {

// A group for each combination of values that occurs in one or more columns, in order of first
// appearance. A row that misses any of them is in none.
Groups jointGroups(std::span<const Column> keys);

}  // namespace kinscope
