#pragma once

#include <vector>

#include "core/mobility/moment_tree.h"

namespace kinscope {

// Each row's error y - x b(z1) when b is estimated without that row, from a sample with both y and
// x. It is missing for a row whose window is too thin without it.
//
// A window is fitted once, and each row is then taken out of it by an exact update of rank two. If
// z1 has at most 500 distinct values, each has its own window. Otherwise rows within 1/32 of a
// bandwidth of a point (1/6 with two `by` variables) share its window and are predicted by its
// local line, which makes the work linear in the rows.
class LeaveOneOut {
 public:
  // The sample and the tree, which may be null, must outlive this.
  LeaveOneOut(const SortedSample& sample, const MomentTree* tree, const CurveModel& model,
              std::vector<Row> rows);

  // One for each of the rows.
  std::vector<double> errors(const ByPoint& bandwidth, Progress& progress) const;

 private:
  Groups cells(const ByPoint& bandwidth) const;

  const SortedSample& sample_;
  const MomentTree* tree_;
  CurveModel model_;
  std::vector<Row> rows_;
  std::optional<Groups> distinct_;
};

}  // namespace kinscope
