#pragma once

#include "core/measures/group_measures.h"

// The linearised errors of the measures, and the tests that groups differ.
namespace kinscope {

// The rows of a regression, as the units of its errors.
class RegressionUnits {
 public:
  RegressionUnits(std::span<const Row> rows, const Sampling& sampling);

  // Clusters, or else rows.
  double count() const { return units_; }
  // N - K, G - 1, or the design's.
  double degrees(double parameters) const;
  // The small-sample factor. Rank measures and surveys have none.
  double factor(double parameters, StatusScale scale) const;

 private:
  double rows_, units_;
  bool clustered_;
  std::optional<double> surveyDegrees_;
};

// A group's lines, and its quantities with their values, errors and degrees of freedom, but no
// names. A quantity that can have no error loses its value.
GroupMobility describeGroup(const RankedPairs& pairs, const GroupMeasures& measures,
                            Progress& progress);

// The test that the slopes of these groups are equal. If they were resampled, `drawn` is their
// covariance.
TestResult testEqualSlopes(const RankedPairs& pairs, const std::vector<std::size_t>& groups,
                           StatusScale scale, const std::optional<Matrix>& drawn,
                           Progress& progress);

}  // namespace kinscope
