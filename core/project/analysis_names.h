#pragma once

#include <map>
#include <string>

#include "core/options/option.h"
#include "core/project/project.h"

namespace kinscope {

// The names by which people know a project's analyses. No two are alike, and none shows an id.
//
// An analysis goes by the user's title, or else names itself from its content. Those that would
// share a name add what tells them apart: "…, clusters: family". Only true twins get a number.
class AnalysisNames {
 public:
  AnalysisNames() = default;
  // `loaded` gives the tables whose labels are at hand, and null or an Error for the others.
  explicit AnalysisNames(const Project& project, const Inputs::DataSets& loaded = {});

  // Also of one that was removed. An id that the project never had stands for itself.
  std::string of(const std::string& id) const;
  // Within a sentence: "the data set “sons”".
  std::string describe(const ProjectItem& item) const;

  // A formula of estimates with names in place of ids, and back. One that cannot be parsed stays.
  std::string withNames(const std::string& formula) const;
  std::string withIds(const std::string& formula) const;

 private:
  void add(const std::string& id, const std::string& wanted);

  std::map<std::string, std::string> names_, ids_;  // by id, and by name
};

}  // namespace kinscope
