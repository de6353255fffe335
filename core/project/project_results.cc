#include "core/project/project_results.h"

#include "core/data/survey.h"

namespace kinscope {
namespace {

DataResult dataResult(const Project& project, const DataSet& data, Runner& runner,
                      Progress& progress) {
  DataResult result{data, runner.load(project, data.name, progress)};
  const TablePtr& table = result.outcome.table;
  if (!table) {
    result.outcome.message = runner.releasable(project, result.outcome.message);
    return result;
  }
  const auto rows = static_cast<double>(table->rows());
  const std::optional<DisclosureRules>& rules = project.disclosure;
  result.rows = !rules ? rows : rules->isFew(rows) ? Cell::withheld() : rules->roundedCount(rows);
  if (table->survey) result.design = runner.releasable(project, table->survey->summary());
  return result;
}

}  // namespace

ProjectResults runProject(const Project& project, Runner& runner, Progress& progress,
                          const std::function<void(const AnalysisResult&)>& onResult) {
  ProjectResults results{
      .title = project.title, .description = project.description, .disclosure = project.disclosure};
  results.report = project.report.value_or(ReportSettings());
  for (const AnalysisEntry& entry : project.analyses) {
    AnalysisResult result{entry, runner.run(project, entry.id, progress)};
    result.entry.title =
        result.outcome.report ? result.outcome.report->name : runner.names(project).of(entry.id);
    results.analyses.push_back(std::move(result));
    if (onResult) onResult(results.analyses.back());
  }
  for (const DataSet& data : project.data) {
    results.data.push_back(dataResult(project, data, runner, progress));
  }
  return results;
}

}  // namespace kinscope
