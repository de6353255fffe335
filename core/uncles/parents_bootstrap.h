#pragma once

#include "core/uncles/both_parents.h"

namespace kinscope {

// Gives each estimate of `result` its standard deviation over a bootstrap of all stages, and counts
// the draws that cannot be solved. The traits keep their scales, and each typed ratio is drawn too.
//
// Under a survey it draws the source's units within their strata. Otherwise it draws the rows or
// clusters that the stages use. They stand in order of appearance, or else in that of the source's
// entry in `clusterRanks`, which has a whole number from 0 for each row.
std::size_t bootstrapBothParents(BothParentsResult& result, const BothParentsProblem& problem,
                                 const std::vector<Sample>& sources,
                                 const std::vector<Numbers>& clusterRanks, Bootstrap bootstrap,
                                 Progress& progress);

}  // namespace kinscope
