#pragma once

#include "core/project/project_results.h"
#include "core/report/manuscript.h"

namespace kinscope {

// The report of a whole project: how each data set was made, and each analysis's results, options
// (defaults and seeds included) and source. It has no row of any data set, and no folder's name.
Manuscript projectManuscript(const ProjectResults& results);

}  // namespace kinscope
