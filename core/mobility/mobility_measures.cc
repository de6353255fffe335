#include "core/mobility/mobility_measures.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mobility/ranked_pairs.h"
#include "core/mobility/unit_counts.h"
#include "core/stats/covariance.h"
#include "core/stats/linear_model.h"
#include "core/stats/resampling.h"

namespace kinscope {
namespace {

constexpr Index kMeasures = std::ssize(kMobilityMeasures);

Index positionOf(std::size_t group, MobilityMeasure measure) {
  return static_cast<Index>(group) * kMeasures + static_cast<Index>(measure);
}

Estimates valuesOf(const RankedPairs& pairs) {
  const MobilityProblem& problem = pairs.problem();
  Estimates estimates{.level = problem.level};
  for (std::size_t g = 0; g < pairs.groups(); ++g) {
    const MobilityLine levels = pairs.line(g, StatusScale::Levels),
                       ranks = pairs.line(g, StatusScale::Ranks);
    for (const MobilityMeasure measure : kMobilityMeasures) {
      const MobilityLine& line = scaleOf(measure) == StatusScale::Levels ? levels : ranks;
      TermName name = nameOf(measure, problem);
      if (g > 0) name = {name.key + "@" + pairs.label(g), name.title + ", " + pairs.label(g)};
      estimates.quantities.push_back({.name = std::move(name),
                                      .estimate = {RankedPairs::valueOf(measure, line)},
                                      .people = static_cast<double>(line.rows().size()),
                                      .focal = g == 0});
    }
  }
  return estimates;
}

// The errors and tests of the measures.
class MeasureErrors {
 public:
  MeasureErrors(const RankedPairs& pairs, Progress& progress)
      : pairs_(pairs),
        sampling_(pairs.sampling()),
        units_(sampling_.rows, sampling_.clusters, 64),
        progress_(progress) {}

  // Fills in the group's degrees of freedom and its block of the covariance. A measure that can
  // have no error loses its value.
  GroupMobility describe(std::size_t group, Estimates& estimates, Matrix& covariance) const {
    const std::array lines = {pairs_.line(group, StatusScale::Levels),
                              pairs_.line(group, StatusScale::Ranks)};
    GroupMobility found{.label = pairs_.label(group),
                        .levels = associate(lines[0], StatusScale::Levels),
                        .ranks = associate(lines[1], StatusScale::Ranks),
                        .transitions = pairs_.transitions(group)};
    Matrix influence(static_cast<Index>(sampling_.rows), kMeasures);
    for (Index m = 0; m < kMeasures; ++m) {
      const MobilityMeasure measure = kMobilityMeasures[m];
      influence.col(m) = pairs_.influenceOn(measure, lines[static_cast<int>(scaleOf(measure))]);
    }
    Matrix block = covarianceOf(scoresOf(influence), sampling_, progress_);
    Vector scales = Vector::Constant(kMeasures, kMissing);
    for (Index m = 0; m < kMeasures; ++m) {
      const MobilityMeasure measure = kMobilityMeasures[m];
      const StatusScale scale = scaleOf(measure);
      const MobilityLine& line = lines[static_cast<int>(scale)];
      const Association& fit = scale == StatusScale::Levels ? found.levels : found.ranks;
      Quantity& quantity = estimates.quantities[positionOf(group, measure)];
      if (isMissing(fit.intercept)) quantity.estimate.value = kMissing;
      if (isMissing(quantity.estimate.value)) continue;
      quantity.degrees = degreesOf(line.rows(), 2);
      if (pairs_.problem().hasClassicalErrors() && measure != MobilityMeasure::Correlation) {
        const double variance =
            RankedPairs::classicalFactor(measure, line) * line.residualSquares() / quantity.degrees;
        // The classical variance keeps the robust correlations.
        scales[m] = block(m, m) > 0 ? std::sqrt(variance / block(m, m)) : 0;
        continue;
      }
      scales[m] = std::sqrt(factorOf(line.rows(), 2, scale));
      if (sampling_.isSurvey()) continue;
      const Matrix own = influence.col(m);
      quantity.degrees =
          std::min({quantity.degrees, fit.effectiveUnits,
                    wishartDegrees(scoresOf(own), block.block(m, m, 1, 1), units_, progress_)});
    }
    const Index first = positionOf(group, kMobilityMeasures[0]);
    covariance.block(first, first, kMeasures, kMeasures) =
        block.cwiseProduct(scales * scales.transpose());
    return found;
  }

  // The Wald test of each group's slope less the first's. Unless the errors are classical, it is
  // referred to Hotelling's distribution with the covariance's degrees of freedom.
  TestResult equalSlopes(MobilityMeasure measure, const Estimates& estimates) const {
    const Index tested = static_cast<Index>(pairs_.groups()) - 2;
    if (tested < 1) return {};
    std::vector<Index> slopes;
    for (std::size_t g = 1; g < pairs_.groups(); ++g) slopes.push_back(positionOf(g, measure));
    Matrix contrasts(tested + 1, tested);
    contrasts << -Matrix::Ones(1, tested), Matrix::Identity(tested, tested);
    const Vector differences = contrasts.transpose() * Vector(estimates.values()(slopes));
    if (differences.hasNaN()) return {};
    const StatusScale scale = scaleOf(measure);
    const std::span<const Row> rows = pairs_.line(0, scale).rows();
    const auto q = static_cast<double>(tested);
    const double parameters = 2 * (q + 1);
    double degrees = degreesOf(rows, parameters);
    if (pairs_.problem().hasClassicalErrors()) {
      return fTest(waldStatistic(differences, classicalDifferences(scale) / degrees) / q, q,
                   degrees);
    }
    Matrix influence(static_cast<Index>(sampling_.rows), tested);
    const Vector first = pairs_.influenceOn(measure, pairs_.line(1, scale));
    for (Index j = 0; j < tested; ++j) {
      influence.col(j) = pairs_.influenceOn(measure, pairs_.line(j + 2, scale)) - first;
    }
    Matrix covariance = covarianceOf(scoresOf(influence), sampling_, progress_);
    if (!sampling_.isSurvey()) {
      degrees =
          std::min(degrees, wishartDegrees(scoresOf(influence), covariance, units_, progress_));
    }
    if (degrees < q) return {};
    covariance *= factorOf(rows, parameters, scale);
    if (estimates.draws > 0) {
      covariance = contrasts.transpose() * Matrix(estimates.covariance(slopes, slopes)) * contrasts;
    }
    return fTest(waldStatistic(differences, covariance) / q * (degrees - q + 1) / degrees, q,
                 degrees - q + 1);
  }

 private:
  // Those of a regression on the rows: N - K, G - 1, or the design's.
  double degreesOf(std::span<const Row> rows, double parameters) const {
    if (sampling_.replicates) return sampling_.degreesOfFreedom(parameters);
    if (sampling_.strata) return sampling_.select(rows).degreesOfFreedom(parameters);
    return static_cast<double>(unitsHolding(rows, sampling_)) -
           (sampling_.clusters ? 1 : parameters);
  }

  // A regression's small-sample factor. Rank measures and surveys have none.
  double factorOf(std::span<const Row> rows, double parameters, StatusScale scale) const {
    if (scale == StatusScale::Ranks || sampling_.isSurvey()) return 1;
    const auto n = static_cast<double>(rows.size());
    const auto units = static_cast<double>(unitsHolding(rows, sampling_));
    return units / (units - 1) * (n - 1) / (n - parameters);
  }

  // The covariance of each group's slope less the first's, times the residuals' degrees of freedom.
  Matrix classicalDifferences(StatusScale scale) const {
    const Index tested = static_cast<Index>(pairs_.groups()) - 2;
    const MobilityLine first = pairs_.line(1, scale);
    Matrix factors = Matrix::Constant(tested, tested, first.slopeFactor());
    double residualSquares = first.residualSquares();
    for (Index j = 0; j < tested; ++j) {
      const MobilityLine line = pairs_.line(j + 2, scale);
      factors(j, j) += line.slopeFactor();
      residualSquares += line.residualSquares();
    }
    return factors * residualSquares;
  }

  // All but the slope. The intercept is missing if the line can have no errors.
  Association associate(const MobilityLine& line, StatusScale scale) const {
    const std::span<const Row> rows = line.rows();
    Association result{.rows = rows.size()};
    if (rows.empty()) return result;
    pairs_.fillBins(result, rows, scale);
    if (!std::isfinite(line.slope()) || rows.size() < 3 || degreesOf(rows, 2) < 1) return result;
    result.intercept = line.heightAt(0);
    result.effectiveUnits = unitsSharing(rows, line.leverages(), sampling_);
    // A normal parent's variation lies in a third of the rows. Heavy tails need many more units.
    const bool heavyTails =
        scale == StatusScale::Levels && 10 * result.effectiveUnits < unitsHolding(rows, sampling_);
    result.restsOnFew = result.effectiveUnits < (heavyTails ? 15 : 7);
    return result;
  }

  const RankedPairs& pairs_;
  const Sampling& sampling_;
  UnitTotals units_;
  Progress& progress_;
};

}  // namespace

StatusScale scaleOf(MobilityMeasure measure) {
  return measure == MobilityMeasure::Slope || measure == MobilityMeasure::Correlation
             ? StatusScale::Levels
             : StatusScale::Ranks;
}

TermName nameOf(MobilityMeasure measure, const MobilityProblem& problem) {
  const std::array<TermName, kMeasures> names = {
      {{"elasticity", problem.logarithms ? "Elasticity" : "Slope"},
       {"correlation", "Correlation"},
       {"rank-slope", "Rank-rank slope"},
       {"upward-rank", "Child’s rank, parent at 25"}}};
  return names[static_cast<int>(measure)];
}

const Estimate& GroupMobility::operator[](MobilityMeasure measure) const {
  return *std::array{&levels.slope, &correlation, &ranks.slope, &upward}[static_cast<int>(measure)];
}

std::vector<const GroupMobility*> MobilityResult::wholeAndGroups() const {
  std::vector<const GroupMobility*> each = {&all};
  for (const GroupMobility& group : groups) each.push_back(&group);
  return each;
}

MobilityResult measureMobility(const MobilityProblem& problem, Progress& progress) {
  const Sampling& sampling = problem.sample.sampling();
  if (sampling.clusters && sampling.degreesOfFreedom(0) < 1) {
    throw Error("Clustered errors need at least two clusters{}, but the sample has one.",
                sampling.strata ? " in some stratum" : "");
  }
  const auto pairs = std::make_shared<const RankedPairs>(problem, progress);
  const MeasureErrors errors(*pairs, progress);
  MobilityResult result{.estimates = valuesOf(*pairs),
                        .tiesSpanQuantiles = pairs->tiesSpanQuantiles()};
  Estimates& estimates = result.estimates;
  // Those between groups would take a copy of the rows for each. They follow from the influence.
  Matrix covariance = Matrix::Constant(estimates.size(), estimates.size(), kMissing);
  result.all = errors.describe(0, estimates, covariance);
  for (std::size_t g = 1; g < pairs->groups(); ++g) {
    result.groups.push_back(errors.describe(g, estimates, covariance));
  }
  estimates.setCovariance(std::move(covariance));
  estimates.influence = {{problem.sample, [pairs](Index j) {
                            const MobilityMeasure measure = kMobilityMeasures[j % kMeasures];
                            return pairs->influenceOn(measure,
                                                      pairs->line(j / kMeasures, scaleOf(measure)));
                          }}};
  const auto refit = [&](const std::vector<Sample>& draw) {
    MobilityProblem drawn = problem;
    drawn.sample = draw.front();
    return valuesOf(RankedPairs(std::move(drawn), progress));
  };
  resample(estimates, {problem.sample}, refit, progress);

  for (std::size_t g = 0; g < pairs->groups(); ++g) {
    const auto of = [&](MobilityMeasure measure) {
      return estimates.quantities[positionOf(g, measure)].estimate;
    };
    GroupMobility& group = g == 0 ? result.all : result.groups[g - 1];
    group.levels.slope = of(MobilityMeasure::Slope);
    group.correlation = of(MobilityMeasure::Correlation);
    group.ranks.slope = of(MobilityMeasure::RankSlope);
    group.upward = of(MobilityMeasure::Upward);
  }
  result.rankSlopesOverTies = pairs->rankSlopesOverTies(result.all.ranks.slope.value);
  result.cohortBias = pairs->cohortBias(result.all.ranks.slope.value);
  result.equalSlopes = errors.equalSlopes(MobilityMeasure::Slope, estimates);
  result.equalRankSlopes = errors.equalSlopes(MobilityMeasure::RankSlope, estimates);
  return result;
}

}  // namespace kinscope
