#include "core/project/new_analysis.h"

#include <algorithm>

namespace kinscope {

AnalysisEntry newAnalysis(const Analysis& analysis, const std::string& data) {
  AnalysisEntry entry{.kind = analysis.description().kind, .options = analysis.startingOptions()};
  if (analysis.options().find("data") != nullptr && !data.empty()) entry.options.set("data", data);
  return entry;
}

std::string addFollowUp(Project& project, const std::string& id, const FollowUp& followUp) {
  const DataSet wanted{.name = followUp.table, .source = ResultSource{id, followUp.table}};
  const auto known =
      std::find_if(project.data.begin(), project.data.end(),
                   [&](const DataSet& data) { return data.source == wanted.source; });
  AnalysisEntry entry{
      .kind = followUp.kind,
      .options = {{"data", known != project.data.end() ? known->name : project.add(wanted)}}};
  for (const auto& option : followUp.options.entries())
    entry.options.set(option.name, option.value);
  return project.add(std::move(entry));
}

}  // namespace kinscope
