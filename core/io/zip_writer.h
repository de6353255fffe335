#pragma once

#include <string>
#include <vector>

namespace kinscope {

struct ZipEntry {
  std::string name;  // with / between folders
  std::string bytes;
};

// A zip archive of the entries, in their order. The same entries always give the same bytes.
std::string zipBytes(const std::vector<ZipEntry>& entries);

}  // namespace kinscope
