#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/data/categories.h"
#include "core/stats/matrix.h"

namespace kinscope {

// For each row of the sample, the derivative of a statistic in that row's weight. The statistic's
// error is about the sum of weight times influence, which is zero in the sample itself.
using Influence = std::vector<double>;

struct InfluenceCovariance {
  Matrix matrix;  // with no small-sample factor
  // Those of the Wishart matrix that is as noisy as this estimate; for one statistic,
  // Satterthwaite's. They are about the number of units, and far fewer if a few units dominate.
  double degrees = kInfinity;
};

// How the rows were drawn: with their weights, in independent units that are clusters or else rows.
class SamplingUnits {
 public:
  SamplingUnits(Numbers weights, std::optional<Groups> clusters)
      : weights_(std::move(weights)), clusters_(std::move(clusters)) {}

  InfluenceCovariance covariance(std::span<const Influence> statistics) const;
  // The units that hold any of the rows.
  std::size_t count(std::span<const Row> rows) const;
  // The number of equal units that would share a total as evenly, if rows[k] holds its weight times
  // amounts[k] of it.
  double effectiveCount(std::span<const Row> rows, std::span<const double> amounts) const;

 private:
  double weightOf(std::size_t row) const { return weights_.empty() ? 1 : weights_[row]; }
  Index unitOf(std::size_t row) const {
    return clusters_ ? clusters_->codes[row] : static_cast<Index>(row);
  }

  Numbers weights_;
  std::optional<Groups> clusters_;
};

}  // namespace kinscope
