#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/missing.h"

// Summaries of one or two variables. Missing values are skipped, and empty weights are equal ones.
namespace kinscope {

struct Summary {
  std::size_t count = 0;
  double mean = kMissing;
  double sd = kMissing;  // with the divisor n - 1, the weights scaled to sum to n
  double min = kMissing;
  double max = kMissing;
};
Summary summarize(std::span<const double> values, std::span<const double> weights = {});

// Pearson's correlation over the rows that have both values; missing if either is constant.
double correlation(std::span<const double> x, std::span<const double> y,
                   std::span<const double> weights = {});

// The values that are present, in ascending order.
std::vector<double> sortedValues(std::span<const double> values);

// A quantile of sorted values, interpolated as by R's default (type 7).
double quantileOfSorted(std::span<const double> sorted, double probability);

struct Histogram {
  std::vector<double> centers;
  std::vector<double> counts;
  double width = 1;
};
// At most about `bins` bins of a round width. Whole numbers sit at the centres of their bins.
Histogram histogram(std::span<const double> values, int bins = 30);

}  // namespace kinscope
