#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/analyses/places/place_list.h"
#include "core/geo/place_matching.h"
#include "core/geo/projection.h"
#include "core/report/report.h"

namespace kinscope {

struct MapChoices {
  std::string property;  // empty to guess it
  Projection projection = Projection::Automatic;
  bool matchedOnly = false;  // leaves out the borders that no place matches
};

// Another column of the data that tells the same places apart, and finds more of their borders.
struct BetterPlaces {
  std::size_t matched = 0;
  std::string column;
  Fields options;  // that turn to it
};

// Borders that are matched to the places, and ready to draw.
struct PlaceMap {
  Projection projection = Projection::None;
  PlaceMatch match;                // of the outlines
  std::vector<std::string> names;  // likewise
  std::shared_ptr<const std::vector<Outline>> outlines;
  double aspect = 1;
  std::optional<BetterPlaces> better;
  std::vector<std::pair<std::string, std::string>> unusedBorders;  // their properties and names
};

// Throws an Error if no place matches, or if the projection does not suit the coordinates.
PlaceMap mapOf(std::vector<Territory> territories, const PlaceList& list,
               const MapChoices& choices);

// Nothing if the map has every place, or if no column would do better.
std::optional<BetterPlaces> findBetterPlaces(const std::vector<Territory>& territories,
                                             const PlaceMap& map, const PlaceList& list,
                                             const Table& table);

enum class Mapped { Raw, Shrunk };
// Adds the figure "map", and the table "unmatched" if there is any such place or border.
void addMap(Report& report, const PlaceMap& map, const PlaceList& list, Mapped mapped,
            std::size_t selected);

}  // namespace kinscope
