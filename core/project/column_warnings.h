#pragma once

#include <string>
#include <vector>

#include "core/project/project.h"
#include "core/report/report.h"

namespace kinscope {

// The warnings from the reading of the data set `data` that are only about columns on which the
// report of the analysis `id` cannot depend. `source` is the table as it was read.
std::vector<std::string> warningsOfUnusedColumns(const Report& report, const Project& project,
                                                 const std::string& id, const std::string& data,
                                                 const Table& source);

}  // namespace kinscope
