#include "core/mobility/indexed_sample.h"

#include "core/mobility/cluster_bundles.h"
#include "core/mobility/cluster_pairs.h"

namespace kinscope {

IndexedSample::IndexedSample(const CurveData& data, const Shifts& shifts, bool direct,
                             Progress& progress)
    : rows(data, shifts) {
  if (direct || !MomentTree::suits(rows)) return;
  tree.emplace(rows, progress);
  if (ClusterCells::suits(rows)) cells.emplace(rows, progress);
  if (rows.clusters.empty() || cells || tree->holdsClusters()) return;
  if (ClusterPairs::suits(rows)) {
    clusterSquares = std::make_unique<ClusterPairs>(rows, progress);
  } else if (ClusterBundles::suits(rows)) {
    clusterSquares = std::make_unique<ClusterBundles>(rows);
  }
}

Window IndexedSample::around(const Neighbourhood& place) const {
  return {rows, tree ? &*tree : nullptr, place, cells ? &*cells : nullptr};
}

void IndexedSample::sumAhead(std::vector<ScoredWindow> windows, const Progress& progress) const {
  std::erase_if(windows, [](const ScoredWindow& one) { return one.window->parts().empty(); });
  if (windows.empty()) return;
  const Matrix sums = clusterSquares->of(ScoreRules(windows), progress);
  for (Index w = 0; w < sums.cols(); ++w) {
    Index term = 0;
    for (WindowScores& scores : windows[w].scores) {
      const Index count = scores.coefficients();
      windows[w].window->remember(
          {std::move(scores), sums.col(w).segment(term, count), clusterSquares->lacksRows()});
      term += count;
    }
  }
}

}  // namespace kinscope
