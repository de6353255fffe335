#include "core/kinship/path_sets.h"

#include <algorithm>

namespace kinscope::kinship {
namespace {

// Appends each way of giving a sex to the people of `path` from `person` on.
void addSexed(std::vector<Path>& paths, Path path, std::size_t person = 0) {
  if (person > path.steps.size()) {
    const auto same = [&](const Path& other) { return other.sameKinship(path); };
    if (std::none_of(paths.begin(), paths.end(), same)) paths.push_back(path);
    return;
  }
  const bool isSpouse = person > 0 && path.steps[person - 1].relation == Relation::Spouse;
  for (const Sex sex : kSexes) {
    if (isSpouse && sex == path.sexOf(person - 1)) continue;
    (person == 0 ? path.start : path.steps[person - 1].sex) = sex;
    addSexed(paths, path, person + 1);
  }
}

}  // namespace

std::vector<Path> pathsOf(PathSet set) {
  std::vector<Path> paths;
  if (set == PathSet::MaleLine) {
    for (const char* route : {"sibling", "parent", "parent.parent", "parent.sibling",
                              "parent.sibling.child", "parent.parent.sibling",
                              "parent.parent.sibling.child", "parent.parent.sibling.child.child"}) {
      paths.push_back(parsePath(route).withSex(kMale));
    }
    return paths;
  }
  const std::vector<std::vector<const char*>> rings = {
      {"spouse", "sibling", "parent"},
      {"parent.parent", "parent.sibling", "parent.sibling.child"},
      {"spouse.parent", "spouse.sibling", "parent.sibling.spouse", "spouse.sibling.spouse"},
      {"sibling.spouse.sibling", "parent.sibling.child.spouse", "parent.sibling.spouse.sibling",
       "spouse.sibling.spouse.sibling", "parent.sibling.spouse.sibling.child"}};
  for (std::size_t ring = 0; ring <= static_cast<std::size_t>(set); ++ring) {
    for (const char* route : rings[ring]) addSexed(paths, parsePath(route));
  }
  return paths;
}

}  // namespace kinscope::kinship
