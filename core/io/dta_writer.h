#pragma once

#include <string>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

// The table as a file for Stata 14 and later, with its labels and dates. A name that Stata does not
// allow is changed, and becomes the label of a variable that has none.
std::string dtaBytes(const Table& table, Progress& progress);

}  // namespace kinscope
