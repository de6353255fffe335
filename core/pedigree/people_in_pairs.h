#pragma once

#include <vector>

#include "core/pedigree/pair_counter.h"

namespace kinscope::pedigree {

// For each route, the distinct people in its pairs, which disclosure control judges by. That takes
// walking the pairs one by one, so the count stops at a thousand, or where the walks are too many.
std::vector<std::size_t> peopleInPairs(const PairRequest& request,
                                       const std::vector<PairTally>& tallies, Progress& progress);

}  // namespace kinscope::pedigree
