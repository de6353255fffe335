#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/kinship/path.h"

// Kinships in everyday words, in both directions.
namespace kinscope::kinship {

// "father", "identical twin", "paternal half-sister", "adopted son".
std::string spokenStep(Step step);

// "Brothers", "Nephew and mother’s brother", "Cousins, male line". A path and its
// reverse may have different names, but no two kinships have the same.
std::string plainName(const Path& path);

// The name of the kinship whatever the sexes: "Siblings", "Cousins", "Half-cousins".
std::string familyName(const Path& path);

// The kinships that have a name to pick from a list, near relatives first.
const std::vector<Path>& namedKinships();

// A path as parsePath() reads it, any plain name, or an everyday word such as
// "first cousins" or "sister-in-law". Throws an Error that offers the nearest.
Path parseKinship(std::string_view text);

}  // namespace kinscope::kinship
