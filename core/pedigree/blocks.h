#pragma once

#include <vector>

#include "core/data/categories.h"
#include "core/pedigree/genealogy.h"

namespace kinscope::pedigree {

// Divides the people into at most a few hundred blocks that are as nearly independent as their
// kinships allow. The blocks are the units of the standard errors and of every resample.
//
// Relatives are joined, link by link, as long as their group stays below a limit. So an extended
// family that fits lies whole in one block, and a component that spans a register is cut into
// pieces that are each connected. Small groups then share a block. A sibship is never divided.
//
// `sibships` has the first of each person's siblings, who may be that person.
Groups blocksOf(const Genealogy& people, const std::vector<Person>& sibships);

}  // namespace kinscope::pedigree
