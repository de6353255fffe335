#pragma once

#include <string>
#include <vector>

#include "core/base/tree_value.h"
#include "core/io/read_options.h"

// A file's import options as the project file holds them: only those that the user chose.
namespace kinscope {

// In the order of ColumnType.
inline const std::vector<std::string> kColumnTypeWords = {"numeric", "text", "date"};

ReadOptions readImportOptions(const TreeValue& json, const std::string& place);
Fields writeImportOptions(const ReadOptions& options);

}  // namespace kinscope
