#pragma once

#include "core/kinship/pool.h"
#include "core/report/figure.h"

namespace kinscope::kinship {

// The figure "kinship": the people of the walk, generation by generation.
Figure familyTree(const Path& path);
// With a panel for each of the first few kinships.
Figure familyTree(const Pool& pool);

}  // namespace kinscope::kinship
