#include "core/project/parameters.h"

#include <algorithm>

#include "core/project/references.h"

namespace kinscope {

FormulaParameters parametersOf(const Project& project, const AnalysisEntry& analysis) {
  FormulaParameters all;
  if (std::ranges::all_of(project.data,
                          [](const DataSet& data) { return data.parameters.empty(); }))
    return all;
  for (const ProjectItem& item : prerequisitesOf(project, ProjectItem::analysis(analysis.id))) {
    const DataSet* data =
        item.kind == ProjectItem::Kind::Data ? project.findData(item.name) : nullptr;
    if (data != nullptr) all.insert(data->parameters.begin(), data->parameters.end());
  }
  return all;
}

void setParameter(Project& project, const std::string& name, double value) {
  for (DataSet& data : project.data) {
    if (data.parameters.contains(name)) data.parameters[name] = value;
  }
}

}  // namespace kinscope
