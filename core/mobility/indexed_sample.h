#pragma once

#include <memory>
#include <optional>

#include "core/mobility/cluster_cells.h"
#include "core/mobility/score_rules.h"

namespace kinscope {

// A sorted sample, with whichever shortcuts to a window's sums suit it. Those for clusters come
// only with a tree, and cluster squares only where neither the tree nor cells hold the clusters.
struct IndexedSample {
  // With `direct` there are none.
  IndexedSample(const CurveData& data, const Shifts& shifts, bool direct, Progress& progress);
  // A draw of a resampling, which has none either.
  IndexedSample(const IndexedSample& whole, std::span<const double> weights)
      : rows(whole.rows, weights) {}

  // This must outlive the window.
  Window around(const Neighbourhood& place) const;
  // Each window remembers the cluster squares of its scores. It needs `clusterSquares`.
  void sumAhead(std::vector<ScoredWindow> windows, const Progress& progress) const;

  SortedSample rows;
  std::optional<MomentTree> tree;
  std::optional<ClusterCells> cells;
  std::unique_ptr<const ClusterSquares> clusterSquares;
};

}  // namespace kinscope
