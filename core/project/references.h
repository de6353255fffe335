#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "core/project/project.h"

// What refers to what within a project. visitReferences() alone knows where names stand. Renames,
// the warning before a removal and the marks on broken items all follow from it, so a new key
// that holds a name needs a line there and nowhere else. An option declares its own by its type.
namespace kinscope {

// A data set's table after some of its steps.
struct DataStage {
  static constexpr std::size_t kAllSteps = -1;
  std::string data;
  std::size_t steps = kAllSteps;
  auto operator<=>(const DataStage&) const = default;  // NOLINT(modernize-use-nullptr)
};

enum class ColumnUse {
  Required,
  IfPresent,  // its absence is no fault
  Replaces,   // a step writes to the column of exactly this name, if there is one
};

// Each function may change the name.
class ReferenceVisitor {
 public:
  virtual ~ReferenceVisitor() = default;

  virtual void data(std::string& /*name*/) {}
  virtual void analysis(std::string& /*id*/) {}
  // The one name is looked up in each of `tables`. Returns whether one is known to have it.
  virtual bool column(std::string& /*name*/, const std::vector<DataStage>& /*tables*/, ColumnUse) {
    return false;
  }
};

// Every name that the item holds; those of a data set in the order of its steps. An analysis of an
// unknown kind has none, and nor has a formula that cannot be parsed.
void visitReferences(Project& project, const ProjectItem& item, ReferenceVisitor& visitor);

struct Dependency {
  ProjectItem user;
  ProjectItem used;  // it need not exist
};
std::vector<Dependency> dependencies(Project project);

// All that needs the item, directly or through others.
std::set<ProjectItem> dependentsOf(const Project& project, const ProjectItem& item);
// All that the item needs, directly or through others.
std::set<ProjectItem> prerequisitesOf(const Project& project, const ProjectItem& item);

}  // namespace kinscope
