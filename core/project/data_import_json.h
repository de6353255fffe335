#pragma once

#include <string>

#include "core/base/tree_value.h"
#include "core/io/read_options.h"

// A file's import options as the project file holds them: only those that the user chose.
namespace kinscope {

ReadOptions readImportOptions(const TreeValue& json, const std::string& place);
Fields writeImportOptions(const ReadOptions& options);

}  // namespace kinscope
