#include "core/mobility/indexed_sample.h"

namespace kinscope {

IndexedSample::IndexedSample(const CurveData& data, const Shifts& shifts, bool direct,
                             Progress& progress)
    : rows(data, shifts) {
  if (direct || !MomentTree::suits(rows)) return;
  tree.emplace(rows, progress);
  if (ClusterCells::suits(rows)) {
    cells.emplace(rows, progress);
  } else if (!tree->holdsClusters() && ClusterPairs::suits(rows)) {
    pairs.emplace(rows, progress);
  }
}

Window IndexedSample::around(const Neighbourhood& place) const {
  const auto orNull = [](const auto& shortcut) { return shortcut ? &*shortcut : nullptr; };
  return {rows, place, {orNull(tree), orNull(cells), orNull(pairs)}};
}

}  // namespace kinscope
