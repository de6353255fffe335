#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"
#include "core/stats/summary.h"

// Descriptive statistics under a sample's weights. Each variable uses all the rows that have it.
namespace kinscope {

// Some rows of a sample: their weights, if there are any, and whether those count people.
struct Weighing {
  Numbers weights;
  bool counts = false;

  Weighing select(std::span<const Row> rows) const;
  double weight(std::size_t row) const { return weights.empty() ? 1 : weights[row]; }
  double people(std::size_t row) const { return counts ? weights[row] : 1; }
};

struct ColumnSummary {
  double present = 0;  // people
  double missing = 0;
  Summary numbers;  // empty for text. The SD has the divisor `present` - 1.
};
ColumnSummary summarizeColumn(const Column& column, const Weighing& weighing);

struct Frequency {
  std::string label;
  double people = 0;
  double share = 0;  // of the weight of those with a value
};
std::vector<Frequency> frequenciesOf(const Categories& levels, const Weighing& weighing);

// With weights, the counts are their sums.
Histogram weightedHistogram(const Numbers& values, const Weighing& weighing, int bins);

// The means of numeric columns, which are cut to the sample, with errors under its design or
// bootstrap. Above fifty columns only the variances are found.
Estimates estimateMeans(const std::vector<Column>& columns, const Sample& sample,
                        Progress& progress);

}  // namespace kinscope
