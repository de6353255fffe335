#pragma once

#include "core/mobility/score_rules.h"

namespace kinscope {

// For clusters as small as families. The square of a total is the squares of its rows, and twice
// the product of each pair of them. A window holds both rows of far fewer pairs than it holds rows.
class ClusterPairs final : public ClusterSquares {
 public:
  // Whether it has few strata, and few pairs for each row.
  static bool suits(const SortedSample& sample);

  ClusterPairs(const SortedSample& sample, Progress& progress);

  Matrix of(const ScoreRules& rules, const Progress& progress) const override;
  bool lacksRows() const override { return true; }

 private:
  // Pairs that agree in the strata of their rows, and nearly in the lower z. They ascend in the
  // higher z, so those of a window come first. The last group is filled up with pairs of no weight.
  struct Run {
    std::array<std::size_t, 2> strata = {};
    std::size_t first = 0;  // in `numbers_`
    std::size_t groups = 0;
    double low = kInfinity, high = -kInfinity;  // of the lower z
  };

  // There are sums for each term of each window.
  void addRun(const Run& run, const ScoreRules& rules, StoredLanes* sums) const;

  std::vector<Run> runs_;
  // A group of pairs takes `stride_` of them: the product of the weights; then the lower and the
  // higher row's z, and so on for each variable but the constant.
  std::size_t stride_;
  std::vector<StoredLanes> numbers_;
};

}  // namespace kinscope
