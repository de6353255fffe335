#pragma once

#include <memory>
#include <vector>

#include "core/base/progress.h"
#include "core/places/place_estimate.h"
#include "core/places/ranked_places.h"

// Mobility in each of many places. docs/methods/mobility-places.md has the conventions.
namespace kinscope {

// The columns are those of the sample's table.
struct PlacesProblem {
  Sample sample;
  Column place, child, parent;
  PlaceMeasure measure = PlaceMeasure::RankSlope;  // the one that places are compared on
  std::size_t fewestChildren = 10;                 // a place with fewer has no estimates
  double level = 0.95;
};

struct AreaMobility {
  std::size_t rows = 0;
  std::size_t lowRows = 0, risenRows = 0;  // from the bottom fifth, and from there to the top
  PerMeasure<PlaceEstimate> measures;
};

struct PlacesMobility {
  std::shared_ptr<const RankedPlaces> ranked;
  std::vector<AreaMobility> areas;  // all children, then each place
  Matrix correlations;              // between places, of the problem's measure; empty for many
  std::size_t fewestChildren = 0;
  bool borrowsErrors = false;  // some small places take a part of their errors from the others
  std::size_t draws = 0;       // of a resampling
};

// Throws an Error if a status does not vary, or if there are too many places.
PlacesMobility measurePlaces(const PlacesProblem& problem, Progress& progress);

}  // namespace kinscope
