#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

// Writes the table atomically, in the format that the file's extension names: .csv, .dta or .xlsx.
void writeTable(const Table& table, const std::filesystem::path& file, Progress& progress);

}  // namespace kinscope
