#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/places/place_report.h"
#include "core/data/people.h"
#include "core/stats/estimates.h"

namespace kinscope {
namespace {

// Estimates hold a full covariance, which grows with the square of the places.
constexpr std::size_t kMostHandedOn = 1000;
constexpr std::size_t kMostInJournals = 60;

// The quantities, with a covariance that is `between` wherever two of them meet.
Estimates withErrors(std::vector<Quantity> quantities, double level, double between) {
  Estimates estimates{.quantities = std::move(quantities), .level = level};
  estimates.covariance = Matrix::Constant(estimates.size(), estimates.size(), between);
  for (Index j = 0; j < estimates.size(); ++j) {
    const double se = estimates.quantities[j].estimate.se;
    estimates.covariance(j, j) = se * se;
  }
  return estimates;
}

std::vector<Quantity> placeQuantities(const PlaceList& list) {
  std::vector<Quantity> quantities;
  if (list.places.size() > kMostHandedOn) return quantities;
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    const ListedPlace& place = list.places[p];
    quantities.push_back({.name = {list.measure.key + "@" + place.key,
                                   list.measure.title + ", " + place.name, place.estimateBasis},
                          .estimate = list.estimates[p].estimate,
                          .degrees = list.estimates[p].degrees,
                          .people = place.size,
                          .focal = false});
  }
  return quantities;
}

// That of all children comes first, so that a quantity's position is its area.
Estimates estimatesOfRows(const PlaceList& list, const PlacesMobility& found) {
  const Coefficient overall = spreadEstimates(list).front();
  const Quantity all{overall.term, overall.estimate, found.areas[0].measures[list.chosen].degrees,
                     list.sample.sampling().people()};
  Estimates estimates = withErrors(joined({all}, placeQuantities(list)), list.level, kMissing);
  estimates.influence = {{list.sample, [ranked = found.ranked, measure = list.chosen](Index area) {
                            return ranked->influence(area, measure);
                          }}};
  estimates.draws = found.draws;
  for (Index area = 0; area < estimates.size() && found.draws > 0; ++area) {
    estimates.failedDraws.push_back(found.areas[area].measures[list.chosen].failedDraws);
  }
  return estimates;
}

Estimates estimatesOfFigures(const PlaceList& list) {
  std::vector<Quantity> spread;
  for (const auto& [name, estimate] : spreadEstimates(list)) {
    spread.push_back({name, estimate, static_cast<double>(list.comparison.compared - 1)});
  }
  const Index first = std::ssize(spread);
  Estimates estimates = withErrors(joined(spread, placeQuantities(list)), list.level, 0);
  // The mean takes the share mean.se² / (signal + noise) of each place's estimate.
  for (Index j = first; first > 0 && j < estimates.size(); ++j) {
    const double noise = estimates.covariance(j, j), signal = std::pow(spread[1].estimate.value, 2);
    estimates.covariance(0, j) = estimates.covariance(j, 0) =
        estimates.covariance(0, 0) * noise / (signal + noise);
  }
  return estimates;
}

}  // namespace

Basis basisOfSpread(const PlaceList& list) {
  double people = 0;
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    if (!isMissing(list.value(p))) people += list.places[p].estimateBasis.people;
  }
  return Basis::of(people);
}

std::vector<Coefficient> spreadEstimates(const PlaceList& list) {
  std::vector<Coefficient> all;
  if (list.fromRows) {
    const AreaMobility& area = list.fromRows->areas[0];
    const Basis basis = basisOfMeasure(area, list.chosen, basisOf(list.sample.sampling()));
    all.push_back(
        {{list.measure.key, "All children together", basis}, area.measures[list.chosen].estimate});
  }
  if (const std::optional<Shrinkage>& shrinkage = list.comparison.shrinkage) {
    all.push_back({{"mean", "Mean of the places", basisOfSpread(list)}, shrinkage->mean});
    all.push_back({{"signal_sd", "SD net of noise", basisOfSpread(list)}, shrinkage->signalSd});
  }
  return all;
}

void addPlaceEstimates(Report& report, const PlaceList& list) {
  Estimates estimates =
      list.fromRows ? estimatesOfRows(list, *list.fromRows) : estimatesOfFigures(list);
  estimates.subject = list.measure.title;
  addEstimates(report, estimates);

  std::vector<Coefficient> shown = spreadEstimates(list);
  for (std::size_t p = 0; list.places.size() <= kMostInJournals && p < list.places.size(); ++p) {
    const ListedPlace& place = list.places[p];
    if (isMissing(list.value(p))) continue;
    shown.push_back({{list.measure.key + "@" + place.key, place.name, place.estimateBasis},
                     list.estimates[p].estimate});
  }
  ModelSummary model{.title = "By place",
                     .outcome = list.measure.title,
                     .coefficients = summaryOf(shown),
                     .errors = list.fromRows ? list.sample.errorWords() : "as published",
                     .basis = Basis::wholeSample()};
  std::ranges::copy_if(report.values, std::back_inserter(model.statistics), [](const Value& value) {
    return !value.title.empty() &&
           (value.name == "n" || value.name == "places" || value.name == "noise_share");
  });
  report.models = {std::move(model)};
}

}  // namespace kinscope
