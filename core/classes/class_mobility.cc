#include "core/classes/class_mobility.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/base/parallel.h"
#include "core/classes/layer_estimates.h"
#include "core/data/people.h"
#include "core/measures/share_interval.h"
#include "core/mobility/unit_counts.h"
#include "core/stats/linear_model.h"

namespace kinscope {
namespace {

using MeasureKind = LayerMeasures::Kind;

class ClassStudy {
 public:
  ClassStudy(const ClassProblem& problem, Progress& progress)
      : found_{.classes = std::make_shared<const CrossedClasses>(problem)},
        classes_(*found_.classes),
        table_(classes_.table()),
        sampling_(classes_.sampling()),
        progress_(progress),
        measures_(classes_, table_, progress) {}

  ClassMobility run() && {
    found_.layers.resize(table_.layers);
    testModels();
    weighPattern();
    describeLayers();
    if (table_.layers > 1) testStrengths();
    keepWhatExists();
    return std::move(found_);
  }

 private:
  // Those of a survey's domain, or the layer's clusters less one.
  double degreesOf(std::span<const Row> rows) const {
    if (classes_.problem().isPoisson()) return kInfinity;
    return (sampling_.replicates ? sampling_ : sampling_.select(rows)).degreesOfFreedom(1);
  }

  // A share of stayers rests on those who stay, and on those who do not.
  Quantity stayOf(std::span<const Row> rows) const {
    Quantity stay{.name = {"stay", "Share who stay"}, .degrees = degreesOf(rows), .people = 0};
    std::array counters = {PeopleCounter(sampling_), PeopleCounter(sampling_)};
    for (const Row row : rows) {
      const Index cell = classes_.cells().codes[row];
      counters[table_.originOf(cell) == table_.destinationOf(cell) ? 1 : 0].add(row);
      stay.people += sampling_.counts ? sampling_.weights[row] : 1;
    }
    stay.name.basis = weakest(counters[0].take(), counters[1].take());
    return stay;
  }

  void describeLayers() {
    const GroupedRows members(classes_.cells());
    const auto rowsOf = [&](Index first, Index end) {
      return members.between(table_.cell(first, 0, 0), table_.cell(end, 0, 0));
    };
    std::vector<Basis> bases;
    for (Index k = 0; k < table_.layers; ++k) bases.push_back(basisOf(sampling_, rowsOf(k, k + 1)));
    bases = partsOfTotal(std::move(bases));
    std::vector quantities = {stayOf(rowsOf(0, table_.layers))};
    for (Index k = 0; k < table_.layers; ++k) {
      const Quantity stay = stayOf(rowsOf(k, k + 1));
      const Matrix counts = table_.layer(k);
      LayerMobility& layer = found_.layers[k];
      layer.label = classes_.layers()[k];
      layer.basis = bases[k];
      layer.people = stay.people;
      layer.emptyShare = measures_.altham().emptyShare(k);
      if (classes_.hasDiagonal()) {
        layer.byChance = (counts.colwise().sum() * counts.rowwise().sum()).value() /
                         (counts.sum() * counts.sum());
      }
      for (TermName name : {stay.name, TermName{"altham", "Altham’s distance"},
                            TermName{"log-phi", "Unidiff log φ"}}) {
        name.basis = weakest(bases[k], name.basis);
        quantities.push_back({.name = name,
                              .degrees = stay.degrees,
                              .people = stay.people,
                              .focal = name.key == "log-phi"});
      }
    }
    const auto degrees = [&](Index k) -> double& {
      return quantities[LayerMeasures::placeOf(k, MeasureKind::LogPhi)].degrees;
    };
    for (Index k = 0; k < table_.layers; ++k) {
      degrees(k) = std::min(degrees(k), degrees(classes_.reference()));
    }
    found_.estimates = estimateLayers(found_.classes, measures_, std::move(quantities),
                                      found_.widening, progress_);
    std::vector<Quantity>& all = found_.estimates.quantities;
    useShareInterval(all[0], all[0].people, found_.estimates.level);
    found_.stay = all[0];
    for (Index k = 0; k < table_.layers; ++k) {
      LayerMobility& layer = found_.layers[k];
      Quantity& stay = all[LayerMeasures::placeOf(k, MeasureKind::Stay)];
      useShareInterval(stay, stay.people, found_.estimates.level);
      layer.stay = stay;
      layer.altham = all[LayerMeasures::placeOf(k, MeasureKind::Altham)];
      layer.logPhi = all[LayerMeasures::placeOf(k, MeasureKind::LogPhi)];
    }
    if (measures_.unidiff() && measures_.unidiff()->converged) {
      found_.layers[classes_.reference()].logPhi.estimate.value = 0;
    }
  }

  void testModels() {
    const bool layered = table_.layers > 1;
    for (Index one = 0; one < table_.layers; ++one) {
      const bool inPairs = table_.layers <= ClassMobility::kMostLayersInPairs;
      if (!inPairs && one != classes_.reference()) continue;
      for (Index other = inPairs ? one + 1 : 0; other < table_.layers; ++other) {
        if (other == one) continue;
        found_.distances.push_back({one, other, measures_.altham().between(one, other)});
      }
    }
    std::vector<LogLinearFit> pairs(found_.distances.size()), singles;
    progress_.begin("Pairs of layers", pairs.size());
    parallelFor(pairs.size(), [&](std::size_t d) {
      const LayerDistance& pair = found_.distances[d];
      pairs[d] = fitConstant(table_, {pair.one, pair.other}, progress_);
      progress_.advance();
    });
    const LogLinearFit independence = fitIndependence(table_, allLayers(table_));
    std::vector<const LogLinearFit*> fits;
    std::vector<FitTest*> tests;
    const auto add = [&](const LogLinearFit& fit, FitTest& test) {
      fits.push_back(&fit);
      tests.push_back(&test);
    };
    add(independence, found_.independence);
    if (layered) {
      add(measures_.constant().value(), found_.constant);
      add(measures_.unidiff().value(), found_.unidiff);
      for (Index k = 0; k < table_.layers; ++k) singles.push_back(fitIndependence(table_, {k}));
    }
    for (std::size_t k = 0; k < singles.size(); ++k) add(singles[k], found_.layers[k].independence);
    for (std::size_t d = 0; d < pairs.size(); ++d) add(pairs[d], found_.distances[d].constant);
    std::size_t next = 0;
    for (const FitTest& test : testFits(fits, classes_, progress_)) *tests[next++] = test;
    if (!layered) found_.layers[0].independence = found_.independence;
  }

  // As for the first principal component of noisy vectors, whose direction has the variance
  // (signal + noise) / signal² where the information gives 1 / (signal + noise).
  void weighPattern() {
    constexpr double kNegligible = 0.06, kMost = 0.9;
    if (isMissing(found_.unidiff.g2)) return;
    const LogLinearFit& fit = measures_.unidiff().value();
    const double effect = isMissing(found_.unidiff.designEffect) ? 1 : found_.unidiff.designEffect;
    found_.patternNoise = effect * fit.pattern / std::max(fit.associationSquares(), 1e-9);
    // A single odds ratio has no direction to be unsure of.
    if (found_.patternNoise < kNegligible || fit.pattern < 2) return;
    found_.widening = 1 / (1 - std::min(found_.patternNoise, kMost));
  }

  // The likelihood ratio for plain counts, and otherwise Wald's test with Hotelling's distribution.
  void testStrengths() {
    const FitTest &constant = found_.constant, &unidiff = found_.unidiff;
    const auto restrictions = static_cast<double>(table_.layers - 1);
    if (isMissing(unidiff.g2)) return;
    if (classes_.problem().isPoisson()) {
      found_.equalStrengths =
          chiSquaredTest(std::max(constant.g2 - unidiff.g2, 0.0) / found_.widening, restrictions);
      return;
    }
    std::vector<Index> places;
    for (Index k = 0; k < table_.layers; ++k) {
      if (k != classes_.reference())
        places.push_back(LayerMeasures::placeOf(k, MeasureKind::LogPhi));
    }
    const Estimates& estimates = found_.estimates;
    const double degrees = sampling_.degreesOfFreedom(1), left = degrees - restrictions + 1;
    if (left < 1 || estimates.covariance(places, places).hasNaN()) return;
    const double wald =
        waldStatistic(estimates.values()(places), estimates.covariance(places, places));
    found_.equalStrengths = fTest(wald / restrictions * left / degrees, restrictions, left);
  }

  // Names each layer's estimates after it, and drops those that this kind of table never has.
  void keepWhatExists() {
    Estimates& estimates = found_.estimates;
    std::vector<Index> kept;
    if (classes_.hasDiagonal()) kept.push_back(0);
    const bool layered = classes_.problem().layer.has_value();
    for (Index k = 0; k < table_.layers; ++k) {
      const auto keep = [&](MeasureKind kind) {
        TermName& name =
            estimates.quantities[kept.emplace_back(LayerMeasures::placeOf(k, kind))].name;
        if (!layered) return;
        name.key += "@" + classes_.layers()[k];
        name.title += ", " + classes_.layers()[k];
      };
      if (layered && classes_.hasDiagonal()) keep(MeasureKind::Stay);
      keep(MeasureKind::Altham);
      if (k != classes_.reference()) keep(MeasureKind::LogPhi);
    }
    const Estimates all =
        std::exchange(estimates, {.level = estimates.level, .draws = estimates.draws});
    for (const Index j : kept) {
      estimates.quantities.push_back(all.quantities[j]);
      if (all.draws > 0) estimates.failedDraws.push_back(all.failedDraws[j]);
    }
    if (!classes_.hasDiagonal() && !layered) estimates.quantities[0].focal = true;
    estimates.covariance = all.covariance(kept, kept);
    estimates.influence = {{classes_.problem().sample,
                            [of = all.influence[0].of, kept](Index j) { return of(kept[j]); }}};
  }

  ClassMobility found_;
  const CrossedClasses& classes_;
  const ClassTable& table_;
  const Sampling& sampling_;
  Progress& progress_;
  LayerMeasures measures_;
};

}  // namespace

ClassMobility measureClassMobility(const ClassProblem& problem, Progress& progress) {
  requireTwoClusters(problem.sample.sampling());
  return ClassStudy(problem, progress).run();
}

}  // namespace kinscope
