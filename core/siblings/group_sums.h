#pragma once

#include <functional>

#include "core/base/progress.h"
#include "core/siblings/nesting.h"
#include "core/stats/design.h"
#include "core/stats/matrix.h"

namespace kinscope::siblings {

// A linear model with a random effect for each group. The design's first column is the constant,
// and its last is the outcome.
struct NestedModel {
  const Design& design;
  const Nesting& nesting;
  Vector weights;  // of the outermost groups, scaled so that the rows' weights have mean 1

  double weightOf(const Nesting::Level& level, std::size_t group) const {
    return weights[level.outermost[group]];
  }
};

// Zeros, in huge pages: first touching a register's sums takes longer than computing them.
Matrix largeMatrix(Index rows, Index columns);

// The design's first row, with 0 for the constant. Sums are taken about it, to keep their digits.
Vector originOf(const Design& design);

// Calls `use` on all cores with the rows of consecutive innermost groups, less the origin. A chunk
// is one thread's, and there are at most kMostChunks of them.
inline constexpr std::size_t kMostChunks = 16;
using BlockUse =
    std::function<void(std::size_t chunk, std::size_t firstGroup, std::size_t end, Matrix& rows)>;
void visitGroups(const NestedModel& model, const BlockUse& use, Progress& progress);

// All that the likelihood needs of the rows, in columns that are orthonormal over the sample: the
// independent regressors, and then what they leave of the outcome.
struct GroupSums {
  // Throws an Error if the sums would not fit in memory, or nothing of the outcome is left.
  GroupSums(const NestedModel& model, Progress& progress);

  Positions kept;  // the regressors that are not collinear
  Matrix basis;    // the orthonormal columns are the design's, less the origin, times this
  Matrix within;   // their weighted cross-products about the innermost groups' means
  Matrix totals;   // a column for each innermost group
};

}  // namespace kinscope::siblings
