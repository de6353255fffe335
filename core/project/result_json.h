#pragma once

#include <string>
#include <vector>

#include "core/project/runner.h"

namespace kinscope {

struct AnalysisResult {
  AnalysisEntry entry;
  Outcome outcome;
};

// What `kinscope run --json` prints; docs/command-line.md describes it.
std::string resultJson(const std::vector<AnalysisResult>& results);

}  // namespace kinscope
