#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "core/project/project.h"

// The files that an analysis's options name, among the values that it repeats over too.
namespace kinscope {

AnalysisEntry withPathsChanged(AnalysisEntry analysis,
                               const std::function<std::string(const std::string&)>& change);
std::vector<std::filesystem::path> filesOf(const AnalysisEntry& analysis);

}  // namespace kinscope
