#include "core/twins/twin_support.h"

#include <algorithm>

#include "core/data/categories.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// Kish's effective size, with the pairs of one cluster as one unit.
double effectivePairs(const Numbers& indicator, const Numbers& weights, const Groups& clusters) {
  std::vector<double> units(clusters.count);
  for (std::size_t row = 0; row < indicator.size(); ++row) {
    if (indicator[row] == 0) continue;
    if (clusters.count == 0) units.push_back(0);
    (clusters.count == 0 ? units.back() : units[clusters.codes[row]]) +=
        weights.empty() ? 1 : weights[row];
  }
  double sum = 0;
  double squares = 0;
  for (const double weight : units) {
    sum += weight;
    squares += weight * weight;
  }
  return sum * sum / squares;
}

double inverseKurtosis(std::span<const double> values) {
  const Summary summary = summarize(values);
  if (!(summary.min < summary.max)) return 1;
  double fourths = 0;
  for (const double value : values) {
    const double z = (value - summary.mean) / summary.sd;
    fourths += z * z * z * z;
  }
  return static_cast<double>(values.size()) / fourths;
}

// The share of the rows that decides a covariate's slope: that of its smallest category, or one
// over its kurtosis, which for a rare dummy is the same.
double decidingShare(const Term& term) {
  const std::size_t rows = term.column.size();
  if (term.categorical) {
    const Groups levels = groupsOf(term.column);
    std::vector<double> counts(levels.count);
    for (const Code code : levels.codes) ++counts[code];
    return *std::min_element(counts.begin(), counts.end()) / static_cast<double>(rows);
  }
  double share = 1;
  for (const Regressor& regressor : regressorsOf(term)) {
    share = std::min(share, inverseKurtosis(regressor.values(rows)));
  }
  return share;
}

}  // namespace

TwinSupport twinSupport(const Mothers& mothers) {
  constexpr double kFewestExpected = 10;
  const Groups clusters = mothers.sampling.clusters.value_or(Groups());
  const auto pairsOf = [&](std::size_t kind, const Groups& units) {
    return effectivePairs(mothers.indicators.at(kind).numbers(), mothers.sampling.weights, units);
  };
  TwinSupport support{std::min(pairsOf(0, clusters), pairsOf(1, clusters))};
  const double sameSex = pairsOf(0, {});
  for (const Term& term : mothers.covariates) {
    const bool tested = std::ranges::none_of(mothers.untested, [&](const Term& held) {
      return held.column.name() == term.column.name();
    });
    if (tested && sameSex * decidingShare(term) < kFewestExpected) {
      support.thinCovariates.push_back(term.column.name());
    }
  }
  return support;
}

}  // namespace kinscope
