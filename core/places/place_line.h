#pragma once

#include "core/data/column.h"
#include "core/places/percentiles.h"
#include "core/places/place_measure.h"

namespace kinscope {

// Children and their parents, ranked all together.
struct RankedFamilies {
  // The parents' percentiles, then the children's.
  static constexpr Index kCells = 2 * Percentiles::kCount;

  RankedFamilies(std::vector<double> parents, std::vector<double> children, Numbers rowWeights);

  std::size_t size() const { return parent.ranks().size(); }
  double weight(std::size_t i) const { return weights.empty() ? 1 : weights[i]; }
  Index parentCell(std::size_t i) const { return Percentiles::of(parent.ranks()[i]); }
  Index childCell(std::size_t i) const {
    return Percentiles::kCount + Percentiles::of(child.ranks()[i]);
  }

  Percentiles parent, child;
  Numbers weights;  // empty for none
};

// The measures of the families first ... last - 1. It refers to them, and they must outlive it.
class PlaceLine {
 public:
  PlaceLine(const RankedFamilies& families, std::size_t first, std::size_t last);

  std::size_t first() const { return first_; }
  std::size_t last() const { return last_; }
  // The line's are missing if all parents have one rank, and the share if none is in the bottom.
  const PerMeasure<double>& values() const { return values_; }
  // The children leave the line no residual to take an error from.
  bool fitsExactly() const { return fitsExactly_; }
  // The families that start in the bottom fifth, and those of them that reach the top.
  std::size_t lowRows() const { return lowRows_; }
  std::size_t risenRows() const { return risenRows_; }
  // The variances if each child varied independently, by 1, about the line or the share.
  const PerMeasure<double>& unitVariances() const { return unitVariances_; }

  // A family's part in the parents' variation.
  double leverage(std::size_t i) const { return families_.weight(i) * parentAt(i) * parentAt(i); }
  // Its influence with the ranks held still, and its weight applied.
  PerMeasure<double> ownInfluence(std::size_t i) const {
    const double weight = families_.weight(i), residual = weight * residualAt(i);
    return {{slopeLever_.at(parentAt(i)) * residual, upwardLever_.at(parentAt(i)) * residual,
             weight * lowAt(i) * perLowWeight_ * (highAt(i) - share_)}};
  }
  // The influence of a unit of weight through the ranks, by the cell of the parent and of the
  // child.
  PerMeasure<Vector> influenceThroughRanks() const;

 private:
  // A statistic of the line is the sum of weight times lever times the child's rank.
  struct Lever {
    double constant = 0, tilt = 0;

    double at(double parent) const { return constant + tilt * parent; }
  };

  double parentAt(std::size_t i) const { return families_.parent.ranks()[i] - parentMean_; }
  double residualAt(std::size_t i) const {
    return families_.child.ranks()[i] - childMean_ - slope_ * parentAt(i);
  }
  double lowAt(std::size_t i) const {
    return families_.parent.belowCut(families_.parent.ranks()[i]);
  }
  double highAt(std::size_t i) const {
    return 1 - families_.child.belowCut(families_.child.ranks()[i]);
  }

  const RankedFamilies& families_;
  std::size_t first_, last_;
  PerMeasure<double> values_, unitVariances_;
  // What cannot be estimated is zero here, so that no influence is missing.
  double parentMean_ = 0, childMean_ = 0, slope_ = 0, share_ = 0;
  Lever slopeLever_, upwardLever_;
  double perLowWeight_ = 0;
  std::size_t lowRows_ = 0, risenRows_ = 0;
  bool fitsExactly_ = false;
};

}  // namespace kinscope
