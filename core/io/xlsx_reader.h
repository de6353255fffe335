#pragma once

#include <string_view>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// Reads a sheet of an .xlsx workbook: the chosen one, or the first visible one that holds a table.
// The sheet is spelled out as delimited text and read as such, so that titles, ids, stray words and
// missing values are treated as in a CSV file saved from it.
Reading readXlsx(std::string_view bytes, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows);

}  // namespace kinscope
