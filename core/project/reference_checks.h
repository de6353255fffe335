#pragma once

#include <map>
#include <set>
#include <string>

#include "core/project/column_index.h"

namespace kinscope {

// Each item that refers to something that is not there, or needs such an item, with the reason in a
// few words: "No column “age”".
std::map<ProjectItem, std::string> brokenItems(const Project& project,
                                               const SourceColumns& sources = {});

// All that needs a column which `stage` adds or replaces, directly or through others. The data set
// itself is among them if a later step does. With `names`, only those columns count.
std::set<ProjectItem> dependentsOfColumns(const Project& project, const DataStage& stage,
                                          const SourceColumns& sources,
                                          const std::set<std::string>& names = {});

}  // namespace kinscope
