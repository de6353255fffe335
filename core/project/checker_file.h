#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/project/project_results.h"

namespace kinscope {

inline constexpr const char* kCheckerFileName = "NOT-FOR-RELEASE-disclosure-check.txt";

// For the person who checks the output of a project that has rules. It holds small counts, but no
// id, label or single value. `strangers` are files beside the export that it did not write.
std::string checkerText(const ProjectResults& results,
                        const std::vector<std::string>& strangers = {});

// Notes what a folder holds before an export. Files that the export then leaves as they are may be
// from a run without rules.
class FolderCheck {
 public:
  explicit FolderCheck(std::filesystem::path folder);

  std::vector<std::string> strangers() const;
  // If the results have rules.
  void writeCheckerFile(const ProjectResults& results) const;

 private:
  using Stamps = std::map<std::string, std::filesystem::file_time_type>;
  Stamps stamps() const;

  std::filesystem::path folder_;
  Stamps before_;
};

}  // namespace kinscope
