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
  for (const Sex sex : kSexes) {
    if (person > 0 && !path.steps[person - 1].joins(path.sexOf(person - 1), sex)) continue;
    (person == 0 ? path.start : path.steps[person - 1].sex) = sex;
    addSexed(paths, path, person + 1);
  }
}

}  // namespace

Path bloodPath(std::size_t up, bool across, std::size_t down) {
  Path path{kEitherSex, std::vector<Step>(up, {Relation::Parent})};
  if (across) path.steps.push_back({Relation::Sibling});
  path.steps.insert(path.steps.end(), down, {Relation::Child});
  return path;
}

std::vector<Path> bySex(const Path& path) {
  std::vector<Path> paths;
  addSexed(paths, path);
  return paths;
}

const std::vector<Path>& unusualKinships() {
  static const std::vector<Path> kPaths = [] {
    std::vector<Path> paths;
    for (const char* route : {"identical-twin",
                              "twin-sibling",
                              "half-sibling",
                              "paternal-half-sibling",
                              "maternal-half-sibling",
                              "stepparent",
                              "stepsibling",
                              "adopted-person.parent",
                              "adopted-person.sibling",
                              "adopted-person.adopted-sibling",
                              "parent.identical-twin",
                              "parent.twin-sibling",
                              "parent.half-sibling",
                              "parent.identical-twin.child",
                              "parent.twin-sibling.child",
                              "parent.half-sibling.child",
                              "spouse.identical-twin",
                              "spouse.identical-twin.spouse",
                              "adopted-person.parent.parent",
                              "adopted-person.parent.sibling",
                              "adopted-person.parent.sibling.child"}) {
      paths.push_back(parsePath(route));
    }
    return paths;
  }();
  return kPaths;
}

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
