#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/places/ranked_places.h"

// The linearised errors of every place, under any design.
//
// A row's influence on a place is its own, if it lives there, plus a number for its parent's
// percentile and one for its child's. With those numbers in c, the variance is therefore
//
//   var(own) + 2 c' cov(percentiles, own) + c' cov(percentiles) c
//
// and no array of rows by places is needed.
namespace kinscope {

// The covariances of places are worked out only if there are no more than this.
inline constexpr std::size_t kMostJointPlaces = 100;

struct LinearisedMeasure {
  double value = kMissing;
  // Missing if the place lies in one cluster, or if its line fits exactly.
  double variance = kMissing;
  double degrees = kMissing;
  double unitVariance = kMissing;  // see PlaceLine
};

struct LinearisedArea {
  PerMeasure<LinearisedMeasure> measures;
  std::size_t lowRows = 0, risenRows = 0;
};

struct LinearisedPlaces {
  std::vector<LinearisedArea> areas;
  Matrix correlations;  // between the places, of the measure `joint`; empty if there are too many
};

LinearisedPlaces linearise(const RankedPlaces& places, PlaceMeasure joint, Progress& progress);

}  // namespace kinscope
