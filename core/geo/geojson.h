#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/geo/borders.h"

namespace kinscope {

struct BorderLimits {
  std::size_t bytes = 250'000'000;
  std::size_t positions = 10'000'000;
  std::size_t features = 100'000;
};

// The features that have an area. A feature's "id" counts as a property, unless it has one of that
// name. Throws an Error that says what is wrong and where, or if there is no such feature.
std::vector<Territory> parseGeoJson(std::string_view bytes, Progress& progress,
                                    const BorderLimits& limits = {});
std::vector<Territory> readGeoJson(const std::filesystem::path& file, Progress& progress,
                                   const BorderLimits& limits = {});

}  // namespace kinscope
