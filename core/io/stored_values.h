#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/io/remarks.h"

// What the readers of formats with typed columns share.
namespace kinscope {

// Past this, a double no longer holds every whole number.
inline constexpr std::int64_t kLargestExactInteger = (std::int64_t{1} << 53);

// A float that was typed as 0.1 is 0.100000001 as a double, and would not equal 0.1.
double asTyped(float stored);

inline ColumnLabels truthLabels() { return {{}, {{0, "FALSE"}, {1, "TRUE"}}}; }

// Warns of columns that hold more than a value in each row. The names are in quotes.
void warnOfNestedColumns(const std::vector<std::string>& names, Remarks& remarks);

}  // namespace kinscope
