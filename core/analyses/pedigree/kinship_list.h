#pragma once

#include <string>
#include <vector>

#include "core/kinship/path.h"
#include "core/options/scalar_options.h"

namespace kinscope::pedigree {

struct KinshipList {
  std::vector<kinship::Path> paths;
  std::vector<std::string> keys;  // each path as it was typed, or else spelled out
  std::vector<bool> fromList;     // whether it came with a ready-made list
};

// Each entry is a path, a plain name or a ready-made list such as "in-laws". A kinship that is
// already there is not added again, unless it is asked for by its reverse.
KinshipList readKinships(const std::vector<std::string>& entries);

// The ready-made lists, then the kinships that have names.
std::vector<Keyword> kinshipSuggestions();

}  // namespace kinscope::pedigree
