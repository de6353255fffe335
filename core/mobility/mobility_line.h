#pragma once

#include "core/mobility/ranks.h"

namespace kinscope {

// A variable over all rows of the sample. If it holds ranks, influence passes through them too.
struct LineVariable {
  std::span<const double> values;
  const Ranking* ranking = nullptr;
  double ties = 0.5;
};

// The weighted least-squares line of the child's variable on the parent's, over some rows. It
// refers to its arguments, which must outlive it.
class MobilityLine {
 public:
  MobilityLine(LineVariable parent, LineVariable child, std::span<const double> weights,
               std::span<const Row> rows);

  std::span<const Row> rows() const { return rows_; }
  // Missing if the parent's variable is constant.
  double slope() const { return products_ / parentSquares_; }
  double heightAt(double parent) const { return childMean_ + slope() * (parent - parentMean_); }
  // Missing if either is constant.
  double correlation() const;

  RowInfluence slopeInfluence() const { return influenceOn(0, 1); }
  RowInfluence heightInfluence(double parent) const { return influenceOn(1, parent - parentMean_); }
  // For variables that are not ranks.
  RowInfluence correlationInfluence() const;

  // The weighted sum of squared residuals. The classical variances are the residual variance times
  // the two factors.
  double residualSquares() const;
  double slopeFactor() const { return 1 / parentSquares_; }
  double heightFactor(double parent) const;
  // For each of the rows, the squared distance of the parent from the mean.
  std::vector<double> leverages() const;

 private:
  // Of onMean times the child's mean plus onSlope times the slope, with the parent's mean moving.
  RowInfluence influenceOn(double onMean, double onSlope) const;
  double weightOf(Row row) const { return weights_.empty() ? 1 : weights_[row]; }
  double parentAt(Row row) const { return parent_.values[row] - parentMean_; }
  double childAt(Row row) const { return child_.values[row] - childMean_; }

  LineVariable parent_, child_;
  std::span<const double> weights_;
  std::span<const Row> rows_;
  double weight_ = 0, parentMean_ = 0, childMean_ = 0;
  double parentSquares_ = 0, childSquares_ = 0, products_ = 0;
};

}  // namespace kinscope
