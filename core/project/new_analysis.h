#pragma once

#include "core/analyses/analysis.h"
#include "core/project/project.h"

namespace kinscope {

// An analysis of the data set `data`, which may be empty, with its starting options.
AnalysisEntry newAnalysis(const Analysis& analysis, const std::string& data);

// Adds a data set for the follow-up's table of the analysis `id`, unless there is one, and the
// analysis of it. Returns the new analysis's id.
std::string addFollowUp(Project& project, const std::string& id, const FollowUp& followUp);

}  // namespace kinscope
