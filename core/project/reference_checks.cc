#include "core/project/reference_checks.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"

namespace kinscope {
namespace {

struct FaultFinder : ReferenceVisitor {
  FaultFinder(const Project& within, const SourceColumns& sources)
      : project(within), index(within, sources) {}

  void data(std::string& name) override {
    if (project.findData(name) == nullptr) note("No data set " + inQuotes(name));
  }
  void analysis(std::string& id) override {
    if (project.findAnalysis(id) != nullptr) return;
    const bool removed = project.retired.contains(ProjectItem::analysis(id));
    note(removed ? "Needs a removed analysis" : "No analysis " + inQuotes(id));
  }
  bool column(std::string& name, const std::vector<DataStage>& tables, ColumnUse use) override {
    bool found = false;
    for (const DataStage& table : tables) {
      const StageColumns& columns = index.at(table);
      if (use == ColumnUse::Required && columns.lacks(name)) note("No column " + inQuotes(name));
      found |= columns.find(name) != nullptr;
    }
    return found;
  }
  void note(const std::string& fault) { faults.try_emplace(user, fault); }

  const Project& project;
  ColumnIndex index;
  ProjectItem user;
  std::map<ProjectItem, std::string> faults;
};

struct UseFinder : ReferenceVisitor {
  UseFinder(const Project& project, const SourceColumns& sources) : index(project, sources) {}

  bool column(std::string& name, const std::vector<DataStage>& tables, ColumnUse use) override {
    bool found = false;
    for (const DataStage& table : tables) {
      const KnownColumn* known = index.at(table).find(name);
      used |= use != ColumnUse::Replaces && stemsFromSought(known);
      found |= known != nullptr;
    }
    return found;
  }
  bool stemsFromSought(const KnownColumn* known) const {
    if (known == nullptr) return false;
    // An append is not what makes a column that was there before it.
    const bool sought = known->stage == stage && known->continued == nullptr &&
                        (only.empty() || only.contains(known->name));
    return sought || stemsFromSought(known->source) || stemsFromSought(known->continued) ||
           std::ranges::any_of(known->parts, [this](auto* part) { return stemsFromSought(part); });
  }

  ColumnIndex index;
  DataStage stage;
  std::set<std::string> only;
  bool used = false;
};

}  // namespace

std::map<ProjectItem, std::string> brokenItems(const Project& project,
                                               const SourceColumns& sources) {
  FaultFinder finder(project, sources);
  Project visited = project;
  for (const ProjectItem& item : project.items()) {
    finder.user = item;
    visitReferences(visited, item, finder);
  }
  std::map<ProjectItem, std::string> broken = std::move(finder.faults);
  const std::vector<Dependency> links = dependencies(project);
  for (std::size_t known = 0; std::exchange(known, broken.size()) != broken.size();) {
    for (const Dependency& link : links) {
      if (!broken.contains(link.used)) continue;
      broken.try_emplace(link.user, link.used.kind == ProjectItem::Kind::Data
                                        ? "Needs " + inQuotes(link.used.name) + ", which is broken"
                                        : "Needs a broken analysis");
    }
  }
  return broken;
}

std::set<ProjectItem> dependentsOfColumns(const Project& project, const DataStage& stage,
                                          const SourceColumns& sources,
                                          const std::set<std::string>& names) {
  std::set<ProjectItem> candidates = dependentsOf(project, ProjectItem::data(stage.data));
  candidates.insert(ProjectItem::data(stage.data));
  UseFinder finder(project, sources);
  finder.stage = stage;
  finder.only = names;
  Project visited = project;
  std::set<ProjectItem> users;
  for (const ProjectItem& item : candidates) {
    finder.used = false;
    visitReferences(visited, item, finder);
    if (!finder.used) continue;
    users.insert(item);
    users.merge(dependentsOf(project, item));
  }
  return users;
}

}  // namespace kinscope
