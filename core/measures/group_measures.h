#pragma once

#include "core/measures/bottom_half.h"
#include "core/measures/expected_line.h"
#include "core/measures/transitions.h"

namespace kinscope {

// All that is measured of one group, with each row's influence on it. A quantity is known by its
// place: that of a MobilityMeasure, or from kFirstCell on that of a cell.
class GroupMeasures {
 public:
  static constexpr double kLowParent = 25;
  static constexpr Index kFirstOfMatrix = placeOf(MobilityMeasure::BottomToTop);

  // `pairs` must outlive it.
  GroupMeasures(const RankedPairs& pairs, std::size_t group);

  const Vector& values() const { return values_; }
  // For each row of the sample, with its weight applied. It is zero for a missing value.
  Vector influenceOn(Index place) const;
  // Those that the quantity is computed from, before any ranking.
  std::span<const Row> rowsOf(Index place) const;
  bool isAboveParent(Row row) const {
    return pairs_.child().amounts[row] > pairs_.parent().amounts[row];
  }

  const MobilityLine& line(StatusScale scale) const {
    return scale == StatusScale::Levels ? levels_ : ranks_;
  }
  const Transitions& transitions() const { return transitions_; }

 private:
  RowInfluence unweightedInfluence(MobilityMeasure measure) const;
  Vector matrixInfluence(Index place) const;

  const RankedPairs& pairs_;
  MobilityLine levels_, ranks_;
  ExpectedLine expected_;
  BottomHalf bottomHalf_;
  Transitions transitions_;
  double weight_ = 0;
  Vector values_;
};

// Only the group's own rows have influence on a measure in levels.
StatusScale scaleOf(MobilityMeasure measure);

}  // namespace kinscope
