#pragma once

#include "core/base/progress.h"
#include "core/stats/design.h"
#include "core/stats/matrix.h"

namespace kinscope {

// The given rows of the design, each times the root of its weight.
void gatherWeighted(const Design& design, const Numbers& rootWeights, std::span<const Row> rows,
                    Matrix& block);

// The triangular R with R'R = D'WD. It uses all cores, holds only a block of rows at a time, and
// combines them in a fixed order.
Matrix reduceRows(const Design& design, const Numbers& rootWeights, Progress& progress);

}  // namespace kinscope
