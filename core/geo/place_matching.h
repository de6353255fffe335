#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/geo/borders.h"

namespace kinscope {

struct PlaceMatch {
  std::string property;
  // For each territory. A place can have several.
  std::vector<std::optional<std::size_t>> placeOf;

  std::size_t matchedPlaces() const;
};

// Finds the place that each territory's property spells. `spellings` has, for each place, the ways
// in which it is known, such as a code and a name. Letter case and a number's leading zeros count
// only where they tell two places apart. With no `property`, it takes the one that matches most
// places. Throws an Error if there is no such property, or nothing matches.
PlaceMatch matchPlaces(const std::vector<Territory>& territories,
                       const std::vector<std::vector<std::string>>& spellings,
                       const std::string& property);

// The names of the territories' properties, in alphabetical order.
std::vector<std::string> propertyNames(const std::vector<Territory>& territories);

}  // namespace kinscope
