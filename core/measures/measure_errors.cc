#include "core/measures/measure_errors.h"

#include <algorithm>
#include <cmath>

#include "core/mobility/unit_counts.h"
#include "core/stats/covariance.h"

namespace kinscope {
namespace {

class GroupErrors {
 public:
  GroupErrors(const RankedPairs& pairs, const GroupMeasures& measures, Progress& progress)
      : pairs_(pairs),
        sampling_(pairs.sampling()),
        measures_(measures),
        progress_(progress),
        rows_(measures.line(StatusScale::Ranks).rows()),
        own_(rows_.size() == sampling_.rows ? sampling_ : sampling_.select(rows_)),
        evenUnits_(unitsSharing(rows_, {}, sampling_)),
        found_{.quantiles = pairs.problem().quantiles,
               .quantities = std::vector<Quantity>(measures.values().size())} {}

  GroupMobility describe() && {
    for (Index place = 0; place < measures_.values().size(); ++place) {
      found_.quantities[place].people = static_cast<double>(measures_.rowsOf(place).size());
    }
    constexpr std::array kScales = {StatusScale::Levels, StatusScale::Ranks};
    parallelFor(kScales.size(), [&](std::size_t j) { fitOf(kScales[j]) = associate(kScales[j]); });
    // Each fills in parts of its own.
    std::vector<std::function<void()>> tasks = {
        [&] { describeShares(); }, [&] { describeSlope(MobilityMeasure::ExpectedElasticity); }};
    for (const MobilityMeasure measure : kUsualMeasures) {
      tasks.emplace_back([this, measure] { describeSlope(measure); });
    }
    parallelFor(tasks.size(), [&](std::size_t j) { tasks[j](); });
    return std::move(found_);
  }

 private:
  Association& fitOf(StatusScale scale) {
    return scale == StatusScale::Levels ? found_.levels : found_.ranks;
  }

  Association associate(StatusScale scale) const {
    const MobilityLine& line = measures_.line(scale);
    const std::span<const Row> rows = line.rows();
    Association result{.rows = rows.size()};
    if (rows.empty()) return result;
    result.bins = pairs_.bins(rows, scale);
    const RegressionUnits units(rows, sampling_);
    if (!std::isfinite(line.slope()) || rows.size() < 3 || units.degrees(2) < 1) return result;
    result.slope = line.slope();
    result.intercept = line.heightAt(0);
    result.effectiveUnits = unitsSharing(rows, line.leverages(), sampling_);
    // A normal parent's variation lies in a third of the rows. Heavy tails need many more units.
    const bool heavyTails =
        scale == StatusScale::Levels && 10 * result.effectiveUnits < units.count();
    result.restsOnFew = result.effectiveUnits < (heavyTails ? 15 : 7);
    return result;
  }

  struct Spread {
    double variance, degrees;
  };

  // With Satterthwaite's degrees of freedom, unless a survey has its own.
  Spread spreadOf(MobilityMeasure measure) const {
    const bool local = scaleOf(measure) == StatusScale::Levels;
    const Sampling& sampling = local ? own_ : sampling_;
    const Vector all = measures_.influenceOn(placeOf(measure));
    const auto at = [&](std::size_t row) { return all[local ? rows_[row] : row]; };
    if (!sampling.clusters || sampling.secondClusters || sampling.isSurvey()) {
      const auto fill = [&](std::span<const Row> rows, Matrix& block) {
        for (Index i = 0; i < block.rows(); ++i) block(i, 0) = at(rows[i]);
      };
      return spreadOf({1, fill}, sampling);
    }
    // For one column this is much faster than a visit to each cluster's rows.
    const Groups& clusters = *sampling.clusters;
    Matrix totals = Matrix::Zero(static_cast<Index>(clusters.count), 1);
    for (std::size_t row = 0; row < sampling.rows; ++row) totals(clusters.codes[row], 0) += at(row);
    return spreadOf(scoresOf(totals), {.rows = clusters.count});
  }

  Spread spreadOf(const Scores& scores, const Sampling& sampling) const {
    const Matrix variance = covarianceOf(scores, sampling, progress_);
    if (sampling.isSurvey()) return {variance(0, 0), kInfinity};
    const UnitTotals units(sampling.rows, sampling.clusters, 64);
    return {variance(0, 0), wishartDegrees(scores, variance, units, progress_)};
  }

  void set(Index place, const Spread& spread) {
    Quantity& quantity = found_.quantities[place];
    quantity.degrees = spread.degrees;
    quantity.estimate =
        estimateWith(measures_.values()[place], std::sqrt(std::max(spread.variance, 0.0)),
                     pairs_.problem().level, spread.degrees);
  }

  // Of a measure that follows from a fitted line.
  void describeSlope(MobilityMeasure measure) {
    using enum MobilityMeasure;
    const StatusScale scale = scaleOf(measure);
    const Association& fit = fitOf(scale);
    if (isMissing(fit.slope) || isMissing(measures_.values()[placeOf(measure)])) return;
    const RegressionUnits units(measures_.rowsOf(placeOf(measure)), sampling_);
    double degrees = units.degrees(2);
    if (pairs_.problem().hasClassicalErrors() && measure != Correlation &&
        measure != ExpectedElasticity) {
      const MobilityLine& line = measures_.line(scale);
      const double factor =
          measure == Upward ? line.heightFactor(GroupMeasures::kLowParent) : line.slopeFactor();
      return set(placeOf(measure), {factor * line.residualSquares() / degrees, degrees});
    }
    const Spread spread = spreadOf(measure);
    if (!sampling_.isSurvey()) degrees = std::min({degrees, fit.effectiveUnits, spread.degrees});
    set(placeOf(measure), {spread.variance * units.factor(2, scale), degrees});
  }

  // Of the shares and the mean ranks, which have the factor and the degrees of freedom of a mean.
  void describeShares() {
    using enum MobilityMeasure;
    const RegressionUnits units(rows_, sampling_);
    if (units.degrees(1) < 1) return;
    const double degrees =
        sampling_.isSurvey() ? units.degrees(1) : std::min(units.degrees(1), evenUnits_);
    const double factor = units.factor(1, StatusScale::Levels);
    set(placeOf(AboveParents), {factor * spreadOf(AboveParents).variance, degrees});
    for (const MobilityMeasure bound : {LowerBound, UpperBound}) {
      if (!pairs_.hasCoarseParents()) break;
      const Spread spread = spreadOf(bound);
      set(placeOf(bound), {factor * spread.variance, std::min(degrees, spread.degrees)});
    }
    const Vector variances = measures_.transitions().variances(progress_);
    for (Index j = 0; j < variances.size(); ++j) {
      const Index place = GroupMeasures::kFirstOfMatrix + j;
      if (!isMissing(measures_.values()[place])) set(place, {factor * variances[j], degrees});
    }
  }

  const RankedPairs& pairs_;
  const Sampling& sampling_;
  const GroupMeasures& measures_;
  Progress& progress_;
  std::span<const Row> rows_;
  Sampling own_;      // of the group's rows
  double evenUnits_;  // the equal units that would share the group's weight as evenly
  GroupMobility found_;
};

}  // namespace

RegressionUnits::RegressionUnits(std::span<const Row> rows, const Sampling& sampling)
    : rows_(static_cast<double>(rows.size())),
      units_(static_cast<double>(unitsHolding(rows, sampling))),
      clustered_(sampling.clusters.has_value()) {
  if (!sampling.isSurvey()) return;
  surveyDegrees_ = (sampling.replicates ? sampling : sampling.select(rows)).degreesOfFreedom(0);
}

double RegressionUnits::degrees(double parameters) const {
  return surveyDegrees_.value_or(units_ - (clustered_ ? 1 : parameters));
}

double RegressionUnits::factor(double parameters, StatusScale scale) const {
  if (scale == StatusScale::Ranks || surveyDegrees_) return 1;
  return units_ / (units_ - 1) * (rows_ - 1) / (rows_ - parameters);
}

GroupMobility describeGroup(const RankedPairs& pairs, const GroupMeasures& measures,
                            Progress& progress) {
  return GroupErrors(pairs, measures, progress).describe();
}

}  // namespace kinscope
