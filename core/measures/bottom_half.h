#pragma once

#include "core/measures/ranked_pairs.h"

// Parents who share a level of schooling differ in a rank that is not seen. If children's mean rank
// does not fall as that rank rises, the means by level bound it (Asher, Novosad and Rafkin).
namespace kinscope {

// The parents of one level, in ascending order.
struct ParentLevel {
  double width = 0;   // its share of all parents
  double weight = 0;  // of the children under study; it may be zero
  double mean = 0;    // their rank
};

// The bounds on the mean rank of the children of the bottom half of parents.
Interval bottomHalfBounds(std::vector<ParentLevel> levels);

// Those bounds for one group. With cohorts, they are the mean of each cohort's.
class BottomHalf {
 public:
  using End = double Interval::*;

  // `pairs` must outlive it.
  BottomHalf(const RankedPairs& pairs, std::size_t group);

  // Missing unless the parents are coarse.
  Interval bounds() const { return bounds_; }
  RowInfluence influence(End end) const;

 private:
  // The levels of one cohort, which start at `first` among the parents' spans.
  struct Ladder {
    std::size_t first = 0;
    std::vector<ParentLevel> levels;
    double weight = 0;
  };

  const RankedPairs& pairs_;
  std::size_t group_;
  std::vector<Ladder> ladders_;  // of the cohorts that hold any of the group
  double weight_ = 0;
  Interval bounds_;
};

}  // namespace kinscope
