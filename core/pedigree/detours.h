#pragma once

#include <vector>

#include "core/pedigree/route.h"
#include "core/pedigree/walks.h"

// A pair can be related in the same way through two families, as when two brothers marry two
// sisters. Its two walks then part before the pivot and meet again after it: a detour. Searching
// the stretches of a path on which that can happen is far cheaper than listing its pairs.
namespace kinscope::pedigree {

// Whether the route has such a stretch. No path to a blood relative with all sexes given has one.
bool allowsDetours(const Route& route);

// For each person, whether he or she may stand at the pivot of a walk that has a detour. It can err
// on the side of yes. The routes have families of one kind.
std::vector<bool> peopleOnDetours(const Pedigree& pedigree, const std::vector<Route>& routes,
                                  StepBudget& budget);

}  // namespace kinscope::pedigree
