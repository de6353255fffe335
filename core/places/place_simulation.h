#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "core/data/table.h"

namespace kinscope {

// Places whose true rank-rank slopes are spread normally, whatever their sizes. Incomes have one
// lognormal distribution everywhere, so a place's slope is the rank correlation of its families.
struct PlacesWorld {
  int places = 200;
  double medianSize = 150;
  double sizeSpread = 1;  // the standard deviation of the logarithm
  double meanSlope = 0.35;
  double slopeSd = 0.05;
};

// The origin of a simulated table.
struct PlacesTruth final : TableOrigin {
  std::map<std::string, double> slopes;  // by place
};

// A row for each child: place, parent_income, child_income. Throws an Error if they are too many.
Table simulatePlaces(const PlacesWorld& world, std::uint64_t seed);

}  // namespace kinscope
