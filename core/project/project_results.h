#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/project/runner.h"

namespace kinscope {

struct AnalysisResult {
  AnalysisEntry entry;  // with the name that it goes by as its title
  Outcome outcome;
};

struct DataResult {
  DataSet recipe;
  DataOutcome outcome;  // its message obeys any disclosure rules, but its table cannot
  // What an export may say of it: its number of rows, and its survey design in words.
  Cell rows;
  std::string design;
};

// A whole project, run.
struct ProjectResults {
  std::string title;
  std::string description;
  std::vector<DataResult> data;
  std::vector<AnalysisResult> analyses;
  ReportSettings report;
  std::optional<DisclosureRules> disclosure;
};

// One failure does not stop the rest. `onResult` hears of each analysis as it ends.
ProjectResults runProject(const Project& project, Runner& runner, Progress& progress,
                          const std::function<void(const AnalysisResult&)>& onResult = {});

}  // namespace kinscope
