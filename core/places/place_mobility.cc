#include "core/places/place_mobility.h"

#include <algorithm>
#include <cmath>

#include "core/measures/share_interval.h"
#include "core/places/place_errors.h"
#include "core/stats/resampling.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// Takes each variance from the draws, one measure of one area at a time: their whole covariance
// would cost the square of the places.
void resamplePlaces(LinearisedPlaces& linearised, PlacesMobility& found, Progress& progress) {
  const RankedPlaces& places = *found.ranked;
  const Resampler resampler(places.sample().sampling());
  const Matrix drawn = drawValues(
      resampler, static_cast<Index>(places.areas() * kPlaceMeasures.size()),
      [&](const std::vector<double>& multipliers) { return places.valuesInDraw(multipliers); },
      progress);
  found.draws = resampler.draws();
  Index column = 0;
  for (std::size_t area = 0; area < places.areas(); ++area) {
    for (const PlaceMeasure m : kPlaceMeasures) {
      const Matrix own = drawn.col(column++);
      LinearisedMeasure& measure = linearised.areas[area].measures[m];
      if (isMissing(measure.variance)) continue;
      measure.variance = resampler.covariance(own, Vector::Constant(1, measure.value))(0, 0);
      found.areas[area].measures[m].failedDraws = own.array().isNaN().count();
    }
  }
}

// Among many small places, some get far too small an error by chance, and would pass for truly
// unusual. So a variance with few degrees of freedom is drawn towards the one that the place would
// have, if its children varied about the line as those of all places do. It is drawn less if places
// differ in that more than chance explains.
void steadyVariances(LinearisedPlaces& linearised, PlacesMobility& found, PlaceMeasure measure) {
  constexpr double kSteadyDegrees = 50;
  constexpr std::size_t kMostSay = 50;  // in rows, so that one city does not speak for all
  std::vector<LinearisedMeasure*> places;
  double squares = 0, weights = 0, chance = 0;
  std::vector<double> logs, says;
  for (std::size_t a = 1; a < found.areas.size(); ++a) {
    LinearisedMeasure& place = linearised.areas[a].measures[measure];
    if (isMissing(place.variance)) continue;
    places.push_back(&place);
    const auto weight = static_cast<double>(std::min(found.areas[a].rows, kMostSay));
    squares += weight * place.variance / place.unitVariance;
    weights += weight;
    chance += weight * 2 / place.degrees;
    logs.push_back(std::log(place.variance / place.unitVariance));
    says.push_back(weight);
  }
  if (places.size() < 2) return;
  const double differing = std::max(0.0, std::pow(summarize(logs, says).sd, 2) - chance / weights);
  for (LinearisedMeasure* place : places) {
    if (place->degrees >= kSteadyDegrees) continue;
    const double own = std::max(std::pow(place->degrees / kSteadyDegrees, 2),
                                differing / (differing + 2 / place->degrees));
    place->variance = std::lerp(squares / weights * place->unitVariance, place->variance, own);
    found.borrowsErrors = true;
  }
}

// A share of few children takes its number of trials, and its noise, from what a child's variance
// is in all places together.
void mendShares(const LinearisedPlaces& linearised, PlacesMobility& found, double level) {
  constexpr PlaceMeasure kShare = PlaceMeasure::BottomToTop;
  constexpr double kFewExpected = 10;
  double squares = 0, degrees = 0;
  for (const LinearisedArea& area : std::span(linearised.areas).subspan(1)) {
    if (isMissing(area.measures[kShare].variance)) continue;
    const double children = 1 / area.measures[kShare].unitVariance;
    squares += area.measures[kShare].variance * children * children;
    degrees += children - 1;
  }
  const double overall = linearised.areas[0].measures[kShare].value;
  const double binomial = overall * (1 - overall);
  const double perChild = degrees >= 1 && squares > 0 ? squares / degrees : binomial;
  for (std::size_t a = 0; a < found.areas.size(); ++a) {
    PlaceEstimate& share = found.areas[a].measures[kShare];
    const double value = share.estimate.value;
    const double children = 1 / linearised.areas[a].measures[kShare].unitVariance;
    if (isMissing(share.estimate.se)) continue;
    if (binomial <= 0) {
      share = {{value}};
      continue;
    }
    const bool extreme = value <= 0 || value >= 1 || share.estimate.se == 0;
    double trials = value * (1 - value) / std::pow(share.estimate.se, 2);
    if (extreme || children * std::min(overall, 1 - overall) < kFewExpected) {
      share.noise = std::sqrt(perChild / children);
      trials = children * binomial / perChild;
      share.degrees = kInfinity;
    }
    if (extreme) share.estimate = estimateWith(value, share.noise, level);
    Quantity counted{.estimate = {value, std::sqrt(value * (1 - value) / trials)},
                     .degrees = share.degrees};
    useShareInterval(counted, trials, level);
    share.estimate.interval = counted.estimate.interval;
  }
}

}  // namespace

PlacesMobility measurePlaces(const PlacesProblem& problem, Progress& progress) {
  progress.begin("Ranking", 1);
  PlacesMobility found{std::make_shared<const RankedPlaces>(problem.sample, problem.place,
                                                            problem.child, problem.parent)};
  found.fewestChildren = problem.fewestChildren;
  LinearisedPlaces linearised = linearise(*found.ranked, problem.measure, progress);
  found.areas.resize(linearised.areas.size());
  for (std::size_t a = 0; a < found.areas.size(); ++a) {
    LinearisedArea& area = linearised.areas[a];
    found.areas[a] = {found.ranked->rows(a).size(), area.lowRows, area.risenRows};
    if (a > 0 && found.areas[a].rows < problem.fewestChildren) area.measures = {};
  }
  const Sampling& sampling = problem.sample.sampling();
  if (sampling.isResampled() && canRefit(sampling)) resamplePlaces(linearised, found, progress);
  steadyVariances(linearised, found, PlaceMeasure::RankSlope);
  steadyVariances(linearised, found, PlaceMeasure::UpwardRank);
  for (std::size_t a = 0; a < found.areas.size(); ++a) {
    for (const PlaceMeasure m : kPlaceMeasures) {
      const LinearisedMeasure& measure = linearised.areas[a].measures[m];
      PlaceEstimate& own = found.areas[a].measures[m];
      own.estimate =
          estimateWith(measure.value, std::sqrt(measure.variance), problem.level, measure.degrees);
      own.degrees = measure.degrees;
      own.noise = own.estimate.se;
    }
  }
  mendShares(linearised, found, problem.level);
  found.correlations = std::move(linearised.correlations);
  return found;
}

}  // namespace kinscope
