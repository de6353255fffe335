#pragma once

#include "core/mobility/lanes.h"
#include "core/mobility/window.h"

namespace kinscope {

// Clustered errors where clusters are as small as families, whatever their backgrounds. The square
// of a cluster's total is its rows' squares, which a MomentTree has, and twice the product of each
// pair of rows. A window holds both rows of far fewer pairs than it holds rows, and its pairs lie
// in a few runs.
class ClusterPairs {
 public:
  // Whether it has one `by` variable, few strata, and clusters with few pairs for each row.
  static bool suits(const SortedSample& sample);

  ClusterPairs(const SortedSample& sample, Progress& progress);

  // For each coefficient, the clusters' sum of squares less that of the rows.
  Vector crossProducts(const Window& window, const WindowScores& scores) const;

 private:
  // Of each pair, the rows with the lower and the higher z: z, then all variables but the constant.
  using Side = std::vector<std::vector<StoredLanes>>;

  std::size_t stripOf(const Stratum& stratum, Index row) const;
  std::size_t runOf(std::size_t lower, std::size_t higher, std::size_t strip) const;
  void addProducts(const Window& window, const WindowScores& scores,
                   std::span<StoredLanes> sums) const;

  // A run's pairs agree in both strata, and in the strip of its stratum that holds the lower row.
  // They ascend in the higher z, and end in pairs of no weight.
  std::size_t strata_, strips_ = 1;
  std::vector<Row> starts_;
  std::array<Side, 2> sides_;
  std::vector<StoredLanes> weights_;  // the product of the two
};

}  // namespace kinscope
