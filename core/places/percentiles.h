#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "core/stats/matrix.h"

namespace kinscope {

// One generation's mid-ranks, from 0 to 100, and their whole percentiles.
//
// Every row moves the ranks of all others, and so has an influence on every place. That influence
// changes smoothly with the row's own rank. Its mean within each percentile therefore stands for
// it, and a place needs 100 numbers where it would need one for each row of the sample.
class Percentiles {
 public:
  static constexpr int kCount = 100;
  static int of(double rank) { return std::min(static_cast<int>(rank), kCount - 1); }

  // A statistic's derivatives in the ranks of some rows, summed by percentile.
  class Gradient {
   public:
    void add(double rank, double derivative) {
      Sums& sums = sums_[of(rank)];
      sums.plain += derivative;
      sums.timesRank += derivative * rank;
    }

   private:
    friend class Percentiles;
    struct Sums {
      double plain = 0, timesRank = 0;
    };
    std::array<Sums, kCount> sums_{};
  };

  Percentiles() = default;
  // Empty weights are equal. `cut` is a rank that parts the rows into two groups.
  Percentiles(std::vector<double> values, std::span<const double> weights, double cut);

  const std::vector<double>& ranks() const { return ranks_; }
  bool varies() const { return varies_; }
  // The share of a row that lies below the cut. A tied value that spans the cut is shared out.
  double belowCut(double rank) const {
    return static_cast<double>(rank < cutRank_) + static_cast<double>(rank == cutRank_) * cutShare_;
  }
  // How fast that share falls as the rank rises, smoothed over a few percentiles.
  double nearCut(double rank) const { return nearCut_[of(rank)]; }

  // By percentile, the influence on a statistic of a unit of weight, through the others' ranks.
  Vector influence(const Gradient& gradient) const;
  // The same for a statistic that has the derivative 1 in the ranks at the cut, and no other.
  Vector influenceAtCut() const;

 private:
  // The ranks that a percentile's rows fill. Ties make some wide and leave others empty.
  struct Extent {
    double from = 0, to = 0;

    double shareBelow(double rank) const {
      return to > from ? std::clamp((rank - from) / (to - from), 0.0, 1.0) : 0;
    }
  };

  std::vector<double> ranks_;
  std::array<Extent, kCount> extents_{};
  std::array<double, kCount> nearCut_{};
  double weight_ = 0;
  double cut_ = 0, cutRank_ = 0, cutShare_ = 0;
  bool varies_ = false;
};

}  // namespace kinscope
