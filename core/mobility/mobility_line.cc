#include "core/mobility/mobility_line.h"

#include <algorithm>
#include <cmath>

#include "core/base/large_array.h"

namespace kinscope {

MobilityLine::MobilityLine(LineVariable parent, LineVariable child, std::span<const double> weights,
                           std::span<const Row> rows)
    : parent_(parent), child_(child), weights_(weights), rows_(rows) {
  if (rows.empty()) return;
  // Sums of differences from the first row leave a constant variable exactly constant.
  parentMean_ = parent.values[rows[0]];
  childMean_ = child.values[rows[0]];
  double parentSum = 0;
  double childSum = 0;
  for (const Row row : rows) {
    weight_ += weightOf(row);
    parentSum += weightOf(row) * parentAt(row);
    childSum += weightOf(row) * childAt(row);
  }
  parentMean_ += parentSum / weight_;
  childMean_ += childSum / weight_;
  for (const Row row : rows) {
    parentSquares_ += weightOf(row) * parentAt(row) * parentAt(row);
    childSquares_ += weightOf(row) * childAt(row) * childAt(row);
    products_ += weightOf(row) * parentAt(row) * childAt(row);
  }
}

double MobilityLine::correlation() const {
  return std::clamp(products_ / std::sqrt(parentSquares_) / std::sqrt(childSquares_), -1.0, 1.0);
}

// The statistic is the sum of weight times lever times the child's variable.
RowInfluence MobilityLine::influenceOn(double onMean, double onSlope) const {
  const double constant = onMean / weight_;
  const double tilt = onSlope / parentSquares_;
  const double b = slope();
  const auto lever = [&](Row row) { return constant + tilt * parentAt(row); };
  const auto residual = [&](Row row) { return childAt(row) - b * parentAt(row); };
  RowInfluence influence = largeArray<double>(parent_.values.size());
  for (const Row row : rows_) influence[row] = lever(row) * residual(row);
  const auto addThroughRanks = [&](const LineVariable& variable, const auto& derivative) {
    if (variable.ranking == nullptr) return;
    std::vector<double> gradient = largeArray<double>(rows_.size());
    std::ranges::transform(rows_, gradient.begin(),
                           [&](Row row) { return weightOf(row) * derivative(row); });
    variable.ranking->addInfluence(influence, rows_, gradient, variable.ties);
  };
  addThroughRanks(parent_, [&](Row row) { return tilt * residual(row) - b * lever(row); });
  addThroughRanks(child_, lever);
  return influence;
}

RowInfluence MobilityLine::correlationInfluence() const {
  const double r = correlation();
  const double parentLength = std::sqrt(parentSquares_);
  const double childLength = std::sqrt(childSquares_);
  RowInfluence influence = largeArray<double>(parent_.values.size());
  for (const Row row : rows_) {
    const double x = parentAt(row) / parentLength;
    const double y = childAt(row) / childLength;
    influence[row] = x * y - r * (x * x + y * y) / 2;
  }
  return influence;
}

double MobilityLine::residualSquares() const {
  return std::max(childSquares_ - slope() * products_, 0.0);
}

double MobilityLine::heightFactor(double parent) const {
  return 1 / weight_ + std::pow(parent - parentMean_, 2) / parentSquares_;
}

std::vector<double> MobilityLine::leverages() const {
  std::vector<double> squares = largeArray<double>(rows_.size());
  std::ranges::transform(rows_, squares.begin(),
                         [&](Row row) { return parentAt(row) * parentAt(row); });
  return squares;
}

}  // namespace kinscope
