#pragma once

#include <string>

#include "core/base/tree_value.h"

namespace kinscope {

// What a project's report holds. AnalysisEntry::reported overrides `length` for one analysis.
struct ReportSettings {
  enum class Length { Full, Short };
  Length length = Length::Full;
  bool contents = true;
  bool data = true;     // the table of data sets
  bool notes = true;    // on each analysis's sample and conventions
  bool options = true;  // each analysis's table of them
  std::string date;     // empty for the day on which it is written

  // What the window starts from.
  static ReportSettings brief() { return {.length = Length::Short, .options = false}; }
  bool operator==(const ReportSettings&) const = default;
};

// The project file's key "report". Throws an Error.
ReportSettings readReportSettings(const TreeValue& json);
Fields writeReportSettings(const ReportSettings& settings);

}  // namespace kinscope
