#include "core/project/project_results.h"

namespace kinscope {

ProjectResults runProject(const Project& project, Runner& runner, Progress& progress,
                          const std::function<void(const AnalysisResult&)>& onResult) {
  ProjectResults results{project.title, project.description};
  for (const AnalysisEntry& entry : project.analyses) {
    results.analyses.push_back({entry, runner.run(project, entry.id, progress)});
    if (onResult) onResult(results.analyses.back());
  }
  for (const DataSet& data : project.data) {
    results.data.push_back({data, runner.load(project, data.name, progress)});
  }
  return results;
}

}  // namespace kinscope
