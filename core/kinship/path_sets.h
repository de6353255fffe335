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

// The twin, half, step and adoptive kinships that studies use most, with the sexes open.
const std::vector<Path>& unusualKinships();

// Each way of giving a sex to everyone on the path, without the reverses.
std::vector<Path> bySex(const Path& path);

// Up to an ancestor, perhaps across to a sibling, and down again.
Path bloodPath(std::size_t up, bool across, std::size_t down);

}  // namespace kinscope::kinship
