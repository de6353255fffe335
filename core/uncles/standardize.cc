#include "core/uncles/standardize.h"

#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/stats/summary.h"

namespace kinscope {

Column standardized(const Column& column, const std::optional<Column>& cohort,
                    const Numbers& weights) {
  const Numbers& raw = column.numbers();
  const GroupedRows cohorts(cohort ? groupsOf(*cohort) : Groups{std::vector<Code>(raw.size()), 1});
  std::vector<double> scores(raw.size(), kMissing);
  bool varies = false;
  for (std::size_t group = 0; group < cohorts.count(); ++group) {
    std::vector<double> values;
    std::vector<double> valueWeights;
    for (const Row row : cohorts[group]) {
      values.push_back(raw[row]);
      if (!weights.empty()) valueWeights.push_back(weights[row]);
    }
    const Summary summary = summarize(values, valueWeights);
    if (!(summary.min < summary.max)) continue;
    varies = true;
    for (const Row row : cohorts[group]) scores[row] = (raw[row] - summary.mean) / summary.sd;
  }
  if (!varies) {
    throw Error("{} is empty or does not vary{}, so it cannot be standardised.",
                inQuotes(column.name()), cohort ? " within " + inQuotes(cohort->name()) : "");
  }
  return Column::numeric(column.name(), std::move(scores), {column.labels().variable});
}

// The error of a correlation over that of the same number as a slope.
double standardizingFactor(const Numbers& x, const Numbers& y, const Numbers& weights) {
  const Summary ofX = summarize(x, weights), ofY = summarize(y, weights);
  const double r = correlation(x, y, weights);
  double asCorrelation = 0;
  double asSlope = 0;
  for (std::size_t row = 0; row < x.size(); ++row) {
    const double weight = weights.empty() ? 1 : weights[row];
    const double a = (x[row] - ofX.mean) / ofX.sd, b = (y[row] - ofY.mean) / ofY.sd;
    asCorrelation += std::pow(weight * (a * b - r * (a * a + b * b) / 2), 2);
    asSlope += std::pow(weight * a * (b - r * a), 2);
  }
  return std::sqrt(asCorrelation / asSlope);
}

}  // namespace kinscope
