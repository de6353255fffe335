#include "core/measures/expected_line.h"

#include <algorithm>
#include <cmath>

#include "core/base/large_array.h"

namespace kinscope {

// With the constant solved for, b is the slope at which the tilted mean is the centre. That mean
// rises with b, so Newton's steps are kept within a bracket.
ExpectedLine::ExpectedLine(const RankedPairs& pairs, std::size_t group) : pairs_(pairs) {
  if (!pairs.problem().logarithms) return;
  const Numbers& parents = pairs.parent().values;
  double lowest = kInfinity, highest = -kInfinity;
  for (const Row row : pairs.rows(group)) {
    if (!std::isfinite(parents[row])) continue;
    rows_.push_back(row);
    const double amount = pairs.sampling().weight(row) * pairs.child().amounts[row];
    total_ += amount;
    center_ += amount * parents[row];
    lowest = std::min(lowest, parents[row]);
    highest = std::max(highest, parents[row]);
  }
  center_ /= total_;
  const double range = highest - lowest;
  const double margin = std::min(center_ - lowest, highest - center_);
  if (rows_.size() < 3 || !(total_ > 0) || !(range > 0) || !(margin > 1e-9 * range)) return;
  constexpr double kLargestExponent = 500;
  double low = -kLargestExponent / range, high = -low, slope = 0;
  for (int step = 0; step < 100; ++step) {
    const Tilted at = tilted(slope);
    const double change = -at.mean / at.variance;
    if (std::abs(change) * range < 1e-9) {
      slope_ = slope + change;
      return;
    }
    (at.mean < 0 ? low : high) = slope;
    slope = slope + change > low && slope + change < high ? slope + change : (low + high) / 2;
  }
}

ExpectedLine::Tilted ExpectedLine::tilted(double slope) const {
  double total = 0, sum = 0, squares = 0;
  for (const Row row : rows_) {
    const double x = parentAt(row);
    const double weight = pairs_.sampling().weight(row) * std::exp(slope * x);
    total += weight;
    sum += weight * x;
    squares += weight * x * x;
  }
  return {total, sum / total, squares / total - std::pow(sum / total, 2)};
}

RowInfluence ExpectedLine::influence() const {
  const Tilted at = tilted(slope_);
  RowInfluence influence = largeArray<double>(pairs_.sampling().rows);
  for (const Row row : rows_) {
    const double x = parentAt(row);
    const double residual = pairs_.child().amounts[row] / total_ - std::exp(slope_ * x) / at.weight;
    influence[row] = x * residual / at.variance;
  }
  return influence;
}

}  // namespace kinscope
