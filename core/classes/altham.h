#pragma once

#include <vector>

#include "core/classes/crossed_classes.h"

namespace kinscope {

// Altham's distance between two tables is the root of the summed squares of the gaps between all
// their log odds ratios. That is sqrt(4 r s) times the length of the gap between their log counts,
// once each has lost its row and column means.
//
// Classes that are empty in every layer are left out. A layer with an empty cell has a half added
// to all its cells.
class AlthamDistances {
 public:
  explicit AlthamDistances(const ClassTable& table);

  double fromIndependence(Index layer) const { return factor_ * logs_[layer].norm(); }
  double between(Index one, Index other) const {
    return factor_ * (logs_[one] - logs_[other]).norm();
  }
  // The derivative of fromIndependence() in each of the layer's counts.
  Matrix gradient(const ClassTable& table, Index layer) const;
  // The share of the layer's cells that are empty.
  double emptyShare(Index layer) const { return emptyShares_[layer]; }

 private:
  Matrix padded(const ClassTable& table, Index layer) const;

  std::vector<Index> origins_, destinations_;  // those that have anybody
  double factor_;
  std::vector<double> emptyShares_;
  std::vector<Matrix> logs_;
};

}  // namespace kinscope
