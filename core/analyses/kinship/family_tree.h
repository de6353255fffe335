#pragma once

#include "core/kinship/path.h"
#include "core/report/figure.h"

namespace kinscope::kinship {

// The figure "kinship": the people of the walk, generation by generation.
Figure familyTree(const Path& path);

}  // namespace kinscope::kinship
