#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/places/place_estimate.h"
#include "core/places/rank_sets.h"
#include "core/places/shrinkage.h"

namespace kinscope {

// Only places that have an estimate and a positive error take part, and two are needed.
struct PlaceComparison {
  struct Standing {
    double shrunk = kMissing;
    RankSet ranks;
  };

  std::size_t compared = 0;
  std::optional<Shrinkage> shrinkage;
  std::vector<std::optional<Standing>> standings;  // for each place
};

// With empty `correlations` the places are independent.
PlaceComparison comparePlaces(std::span<const PlaceEstimate> places, const Matrix& correlations,
                              double level, Progress& progress);

// The line of the places' estimates on another of their traits.
struct TraitLine {
  std::size_t places = 0;
  Estimate slope;
  double intercept = kMissing;
  double correlation = kMissing;
};

// A place has the weight 1 / (signal + noise) if there is shrinkage, and the slope then has Knapp
// and Hartung's error, or else a robust one. Nothing if fewer than four places have all that it
// needs, or if the trait does not vary among them.
std::optional<TraitLine> traitLineOf(std::span<const PlaceEstimate> places,
                                     std::span<const double> trait,
                                     const PlaceComparison& comparison, double level,
                                     Progress& progress);

}  // namespace kinscope
