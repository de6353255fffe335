#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// One of the files that together hold a table.
struct ParquetPart {
  using Use = std::function<void(std::string_view bytes)>;

  // Opens the file for as long as `use` runs.
  std::function<void(const Use& use)> open;
  // Columns that have one value throughout the file, and so are not stored in it.
  std::vector<std::pair<std::string, std::string>> constants;
};

// Reads the flat columns of the files, one beneath the other and matched by name. The pages of a
// column that is not chosen are never touched.
Reading readParquet(const std::vector<ParquetPart>& parts, const ReadOptions& options,
                    Progress& progress, std::size_t enoughRows);

// The same for a single file.
Reading readParquet(std::string_view bytes, const ReadOptions& options, Progress& progress,
                    std::size_t enoughRows);

}  // namespace kinscope
