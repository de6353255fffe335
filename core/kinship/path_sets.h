#pragma once

#include <vector>

#include "core/kinship/path.h"

namespace kinscope::kinship {

// Ready-made lists of kinships, each of which has every kinship once, near relatives first.
enum class PathSet {
  NuclearFamily,   // spouses, siblings, parents
  BloodRelatives,  // also grandparents, uncles and aunts, cousins
  InLaws,          // also their spouses, and the spouse's parents and siblings
  DistantInLaws,   // also the kin of in-laws, up to the cousins of cousins
  MaleLine,        // men who are related through men, up to second cousins
};

std::vector<Path> pathsOf(PathSet set);

}  // namespace kinscope::kinship
