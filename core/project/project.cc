#include "core/project/project.h"

#include <utility>

#include "core/base/text.h"
#include "core/project/references.h"

namespace kinscope {
namespace {

std::string neverUsedName(const Project& project, const ProjectItem& wanted) {
  std::vector<ProjectItem> known = project.items();
  known.insert(known.end(), project.retired.begin(), project.retired.end());
  for (const Dependency& link : dependencies(project)) known.push_back(link.used);
  std::vector<std::string> taken;
  for (const ProjectItem& item : known) {
    if (item.kind == wanted.kind) taken.push_back(item.name);
  }
  return unusedName(wanted.name, taken);
}

}  // namespace

FigureStyle AnalysisEntry::styleOf(const std::string& figure) const {
  const auto style = figures.find(figure);
  return style == figures.end() ? FigureStyle() : style->second;
}

const DataSet* Project::findData(std::string_view name) const {
  for (const DataSet& set : data) {
    if (set.name == name) return &set;
  }
  return nullptr;
}

DataSet* Project::findData(std::string_view name) {
  return const_cast<DataSet*>(std::as_const(*this).findData(name));
}

const AnalysisEntry* Project::findAnalysis(std::string_view id) const {
  for (const AnalysisEntry& analysis : analyses) {
    if (analysis.id == id) return &analysis;
  }
  return nullptr;
}

AnalysisEntry* Project::findAnalysis(std::string_view id) {
  return const_cast<AnalysisEntry*>(std::as_const(*this).findAnalysis(id));
}

std::vector<std::string> Project::dataNames() const {
  std::vector<std::string> names;
  names.reserve(data.size());
  for (const DataSet& set : data) names.push_back(set.name);
  return names;
}

std::vector<std::string> Project::analysisIds() const {
  std::vector<std::string> ids;
  ids.reserve(analyses.size());
  for (const AnalysisEntry& analysis : analyses) ids.push_back(analysis.id);
  return ids;
}

std::vector<ProjectItem> Project::items() const {
  std::vector<ProjectItem> all(lesson.empty() ? 0 : 1);
  for (const DataSet& set : data) all.push_back(ProjectItem::data(set.name));
  for (const AnalysisEntry& analysis : analyses) all.push_back(ProjectItem::analysis(analysis.id));
  return all;
}

bool Project::has(const ProjectItem& item) const {
  if (item.kind == ProjectItem::Kind::Lesson) return !lesson.empty();
  return item.kind == ProjectItem::Kind::Data ? findData(item.name) != nullptr
                                              : findAnalysis(item.name) != nullptr;
}

std::string Project::add(DataSet set) {
  set.name = neverUsedName(*this, ProjectItem::data(set.name.empty() ? "data" : set.name));
  return data.emplace_back(std::move(set)).name;
}

std::string Project::add(AnalysisEntry analysis) {
  if (analysis.id.empty()) analysis.id = analysis.kind;
  analysis.id = neverUsedName(*this, ProjectItem::analysis(analysis.id));
  return analyses.emplace_back(std::move(analysis)).id;
}

void Project::remove(const ProjectItem& item) {
  if (item.kind == ProjectItem::Kind::Lesson) return lesson.clear();
  std::erase_if(data, [&](const DataSet& set) { return ProjectItem::data(set.name) == item; });
  std::erase_if(analyses, [&](const AnalysisEntry& entry) {
    return ProjectItem::analysis(entry.id) == item;
  });
  retired.insert(item);
}

}  // namespace kinscope
