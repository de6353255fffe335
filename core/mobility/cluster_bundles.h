#pragma once

#include <cstdint>

#include "core/mobility/score_rules.h"

namespace kinscope {

// For clusters of any size, a row's scores join its cluster's totals in a few neighbouring windows
// at once. Clusters are bundled so that their totals stay in the processor's first cache.
class ClusterBundles final : public ClusterSquares {
 public:
  // Whether a bundle has a few rows for each stratum.
  static bool suits(const SortedSample& sample);

  explicit ClusterBundles(const SortedSample& sample);

  Matrix of(const ScoreRules& rules, const Progress& progress) const override;
  bool lacksRows() const override { return false; }

 private:
  using Place = std::uint8_t;  // of a cluster in its bundle
  static constexpr std::size_t kClusters = 128;

  class Sweep;

  std::size_t strata_;
  // The rows are in the order of bundle, stratum and z.
  std::vector<Index> starts_;  // of each stratum of each bundle
  std::vector<Place> places_;
  Vector weights_;
  Matrix values_;  // with z in place of the constant
};

}  // namespace kinscope
