#pragma once

#include <vector>

#include "core/data/basis.h"

namespace kinscope {

// Adds to the parts that are `hidden` until the known totals give none of them away. Then every row
// and column hides no part or at least two, with `fewest` people among them, and in a cross-table
// every hidden part lies on a closed path of hidden ones, around which any amount could be moved.
// It takes the smallest parts first, and never an empty one.
std::vector<bool> withSecondParts(const Partition& partition, std::vector<bool> hidden,
                                  double fewest);

}  // namespace kinscope
