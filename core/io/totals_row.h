#pragma once

#include "core/io/remarks.h"

namespace kinscope {

// Warns if the first or the last row is marked as a total, or holds the sums of the others.
// `detected` tells where the table lies in its file.
void warnOfTotals(const Table& table, const ReadOptions& detected, Remarks& remarks);

}  // namespace kinscope
