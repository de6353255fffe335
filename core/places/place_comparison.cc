#include "core/places/place_comparison.h"

#include <algorithm>
#include <cmath>

#include "core/stats/distributions.h"
#include "core/stats/regression.h"
#include "core/stats/summary.h"

namespace kinscope {

PlaceComparison comparePlaces(std::span<const PlaceEstimate> places, const Matrix& correlations,
                              double level, Progress& progress) {
  std::vector<Index> usable;
  std::vector<double> values, noise, widened;
  const double normal = tCritical(level, kInfinity);
  for (Index p = 0; p < std::ssize(places); ++p) {
    const Estimate& estimate = places[p].estimate;
    if (isMissing(estimate.value) || !(places[p].noise > 0)) continue;
    usable.push_back(p);
    values.push_back(estimate.value);
    noise.push_back(places[p].noise);
    // An error that is uncertain or lopsided is widened to the longer arm of its interval.
    const auto [low, high] = estimate.interval;
    widened.push_back(std::max(
        {noise.back(), (estimate.value - low) / normal, (high - estimate.value) / normal}));
  }
  PlaceComparison found{.compared = usable.size()};
  found.standings.resize(places.size());
  if (usable.size() < 2) return found;
  const Shrinkage& shrinkage = found.shrinkage.emplace(shrinkageOf(values, noise, level));
  const std::vector<RankSet> sets = rankSetsOf(
      values, widened, correlations.size() > 0 ? Matrix(correlations(usable, usable)) : Matrix(),
      level, progress);
  for (std::size_t i = 0; i < usable.size(); ++i) {
    found.standings[usable[i]] = {shrinkage.shrunk(values[i], noise[i]), sets[i]};
  }
  return found;
}

std::optional<TraitLine> traitLineOf(std::span<const PlaceEstimate> places,
                                     std::span<const double> trait,
                                     const PlaceComparison& comparison, double level,
                                     Progress& progress) {
  const std::optional<Shrinkage>& shrinkage = comparison.shrinkage;
  std::vector<double> x, y, weights;
  for (std::size_t p = 0; p < places.size(); ++p) {
    if (isMissing(trait[p]) || isMissing(places[p].estimate.value)) continue;
    if (shrinkage && !comparison.standings[p]) continue;
    x.push_back(trait[p]);
    y.push_back(places[p].estimate.value);
    weights.push_back(
        shrinkage ? std::pow(std::hypot(shrinkage->signalSd.value, places[p].noise), -2) : 1);
  }
  const double r = correlation(x, y, weights);
  if (x.size() < 4 || isMissing(r)) return std::nullopt;
  const Table table({Column::numeric("trait", x), Column::numeric("estimate", y),
                     Column::numeric("weight", weights)});
  const Needs needs{.weights = table.column("weight"), .classical = shrinkage.has_value()};
  const Estimates fit = regress({.sample = Sample(table, needs),
                                 .outcome = table.column("estimate"),
                                 .controls = {{table.column("trait")}},
                                 .level = level},
                                progress)
                            .estimates;
  if (fit.size() < 2) return std::nullopt;
  return TraitLine{x.size(), fit.quantities[0].estimate, fit.quantities[1].estimate.value, r};
}

}  // namespace kinscope
