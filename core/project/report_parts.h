#pragma once

#include <string>
#include <vector>

#include "core/project/project_results.h"

namespace kinscope {

// A piece of an analysis's results that the project's report can hold.
struct ReportPart {
  static constexpr const char* kSummary = "summary";  // its headline values

  std::string key;  // kSummary, "figure:NAME" or "table:NAME"
  std::string title;
  // At most one is set.
  const Figure* figure = nullptr;
  const ReportTable* table = nullptr;
  bool usual = false;  // at the report's length
  bool chosen = false;
};

// In reading order. They point into `result`.
//
// A short report usually has an analysis's headline values, first figure and first table, and
// nothing of one whose results a journal table presents.
std::vector<ReportPart> reportParts(const ProjectResults& results, const AnalysisResult& result);

}  // namespace kinscope
