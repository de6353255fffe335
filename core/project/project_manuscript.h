#pragma once

#include "core/project/project_results.h"
#include "core/report/manuscript.h"

namespace kinscope {

// The report of a whole project, with the parts that it has chosen, numbered. It has no row of any
// data set, and no folder's name.
Manuscript projectManuscript(const ProjectResults& results);

}  // namespace kinscope
