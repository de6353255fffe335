#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/kinship/path.h"

namespace kinscope::pedigree {

// Kinships that are asked for by one name. Each comes in every combination of the sexes.
struct ReadyList {
  std::string name;  // in project files
  std::string label;
  std::vector<kinship::Path> paths;
};

const std::vector<ReadyList>& readyLists();
// By its name, in any case and with any punctuation. Null if there is none.
const ReadyList* findReadyList(std::string_view name);

}  // namespace kinscope::pedigree
