#pragma once

#include "core/base/progress.h"
#include "core/stats/design.h"
#include "core/stats/scores.h"

namespace kinscope {

// The given rows of the design, each times the root of its weight.
void gatherWeighted(const Design& design, const Numbers& rootWeights, std::span<const Row> rows,
                    Matrix& block);

// The triangular R with R'R = A'A, where `columns` gives so many rows of A. It uses all cores,
// holds only a block of rows at a time, and combines them in a fixed order.
Matrix reduceRows(const Scores& columns, std::size_t rows, Progress& progress);
// The same with R'R = D'WD.
Matrix reduceRows(const Design& design, const Numbers& rootWeights, Progress& progress);

}  // namespace kinscope
