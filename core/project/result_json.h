#pragma once

#include <string>
#include <vector>

#include "core/project/project_results.h"

namespace kinscope {

// What `kinscope run --json` prints; docs/command-line.md describes it.
std::string resultJson(const std::vector<AnalysisResult>& results);

}  // namespace kinscope
