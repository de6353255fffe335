#pragma once

#include "core/classes/crossed_classes.h"

namespace kinscope {

// One table of origins by destinations, as it is shown.
struct ShownTable {
  std::string label;               // of its layer; empty for all layers together
  Matrix counts, outflow, inflow;  // a share of an empty row or column is missing
  std::vector<Basis> cells;        // origin after origin
  std::vector<Basis> origins, destinations;

  const Basis& basis(Index origin, Index destination) const {
    return cells[origin * counts.cols() + destination];
  }
};

// One for each layer, or their sum if there are more than `mostLayers` or they are very large.
std::vector<ShownTable> shownTables(const CrossedClasses& classes, Index mostLayers);

}  // namespace kinscope
