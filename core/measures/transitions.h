#pragma once

#include "core/measures/ranked_pairs.h"
#include "core/stats/scores.h"

namespace kinscope {

// One group's transition matrix P, and the indices that follow from it.
//
// A row's weight counts in its own cell, and also moves the quantiles that bound every cell. The
// children whom a moving cut carries across are taken to be like those near it: within 1 / sqrt(n)
// of the ranks, among n rows. Where one tied value covers that window, this is the exact
// derivative.
class Transitions {
 public:
  // `pairs` must outlive it.
  Transitions(const RankedPairs& pairs, std::size_t group);

  // Bottom to top, Prais's index, Bartholomew's, and then P row after row. The row of a quantile
  // group with no parent is missing.
  const Vector& values() const { return values_; }
  // The influence on each of those, with the weights applied. They refer to this object.
  Scores scores() const;
  // Under the sample's design, with no factor.
  Vector variances(Progress& progress) const;

  // The group's rows that have any part in each cell, row after row of P.
  std::vector<std::vector<Row>> rowsOfCells() const;
  // For each quantile group of parents, the number of equal rows that its weights are worth.
  std::vector<double> effectiveParents() const;

 private:
  static constexpr Index kIndices = kFirstCell - placeOf(MobilityMeasure::BottomToTop);
  using Standing = RankedPairs::Standing;

  // Calls use(row, parent's group, child's group, weight) for each part of each of the rows.
  template <typename Use>
  void forEachPart(Use use) const;
  // Fills in the indices from the cells after them. For a change in P, `unit` is 0.
  void addIndices(double* values, double unit) const;
  // Rows of one kind have the same influence for each unit of their weight.
  std::size_t kindOf(Row row) const {
    return 2 * pairs_.alike().codes[row] + (pairs_.holds(group_, row) ? 1 : 0);
  }
  bool hasFewKinds() const;
  Scores scoresByRow() const;
  // That influence, in a column for each kind.
  Matrix influenceOfKinds() const;
  Matrix crossings(const Standing& cut, const Standing& other) const;

  const RankedPairs& pairs_;
  std::size_t group_;
  int count_;
  Vector parents_;  // the weight of each quantile group of them
  Vector values_;
};

}  // namespace kinscope
