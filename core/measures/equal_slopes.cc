#include <algorithm>
#include <cmath>

#include "core/measures/measure_errors.h"
#include "core/mobility/unit_counts.h"
#include "core/stats/covariance.h"
#include "core/stats/linear_model.h"

namespace kinscope {
namespace {

class SlopeComparison {
 public:
  SlopeComparison(const RankedPairs& pairs, const std::vector<std::size_t>& groups,
                  StatusScale scale)
      : pairs_(pairs),
        sampling_(pairs.sampling()),
        scale_(scale),
        slopes_(std::ssize(groups)),
        restrictions_(static_cast<double>(groups.size()) - 1) {
    for (const std::size_t group : groups) {
      const MobilityLine& line = lines_.emplace_back(pairs.line(group, scale));
      slopes_[std::ssize(lines_) - 1] = line.slope();
      rows_.insert(rows_.end(), line.rows().begin(), line.rows().end());
    }
  }

  // The analysis of covariance.
  TestResult classical() const {
    const double common = commonSlope();
    double between = 0, within = 0;
    for (const MobilityLine& line : lines_) {
      between += std::pow(line.slope() - common, 2) / line.slopeFactor();
      within += line.residualSquares();
    }
    const double degrees = RegressionUnits(rows_, sampling_).degrees(parameters());
    return fTest(between / restrictions_ / (within / degrees), restrictions_, degrees);
  }

  // Of each slope less the first, referred to Hotelling's distribution with the covariance's
  // degrees of freedom.
  TestResult wald(const std::optional<Matrix>& drawn, Progress& progress) const {
    const Index tested = slopes_.size() - 1;
    Matrix contrasts(tested + 1, tested);
    contrasts << -Matrix::Ones(1, tested), Matrix::Identity(tested, tested);
    Matrix influence(static_cast<Index>(sampling_.rows), tested);
    const RowInfluence first = lines_[0].slopeInfluence();
    for (Index j = 0; j < tested; ++j) {
      const RowInfluence own = lines_[j + 1].slopeInfluence();
      for (Index row = 0; row < influence.rows(); ++row) {
        influence(row, j) = sampling_.weight(row) * (own[row] - first[row]);
      }
    }
    Matrix covariance = covarianceOf(scoresOf(influence), sampling_, progress);
    const RegressionUnits units(rows_, sampling_);
    double degrees = units.degrees(parameters());
    if (!sampling_.isSurvey()) {
      const UnitTotals totals(sampling_.rows, sampling_.clusters, 64);
      degrees =
          std::min(degrees, wishartDegrees(scoresOf(influence), covariance, totals, progress));
    }
    if (degrees < restrictions_) return {};
    covariance *= units.factor(parameters(), scale_);
    if (drawn) covariance = contrasts.transpose() * *drawn * contrasts;
    return hotelling(waldStatistic(contrasts.transpose() * slopes_, covariance), degrees);
  }

  // A small group's own residuals understate its error, and over many groups that adds up. So the
  // residuals here are those of one common slope. What the ranks' own errors add is much the same
  // for every group, and is left out.
  TestResult score() const {
    const double common = commonSlope();
    std::vector<SparseScores> scores;
    Matrix sums(slopes_.size(), 2);
    for (const MobilityLine& line : lines_) {
      sums.row(std::ssize(scores)) << 1, line.slope() - common;
      scores.push_back(scoresAt(common, line));
    }
    const std::optional<Matrix> solved =
        solvePositiveDefinite(covarianceOf(scores, sampling_), sums);
    if (!solved) return {};
    const Matrix products = sums.transpose() * *solved;
    const double statistic =
        std::max(products(1, 1) - products(0, 1) * products(0, 1) / products(0, 0), 0.0);
    // Replicates, like Wald's residuals, measure the spread about the estimates.
    if (sampling_.replicates) return hotelling(statistic, sampling_.degreesOfFreedom(0));
    return fTest(statistic / restrictions_, restrictions_, kInfinity);
  }

 private:
  double parameters() const { return 2 * (restrictions_ + 1); }

  double commonSlope() const {
    double sum = 0, total = 0;
    for (const MobilityLine& line : lines_) {
      sum += line.slope() / line.slopeFactor();
      total += 1 / line.slopeFactor();
    }
    return sum / total;
  }

  TestResult hotelling(double statistic, double degrees) const {
    const double left = degrees - restrictions_ + 1;
    if (left < 1) return {};
    return fTest(statistic / restrictions_ * left / degrees, restrictions_, left);
  }

  // Each row's part in the gap between the line's slope and the given one, with a mean's factor.
  SparseScores scoresAt(double slope, const MobilityLine& line) const {
    const Numbers& x = pairs_.parent().on(scale_);
    const Numbers& y = pairs_.child().on(scale_);
    double weight = 0, parents = 0, children = 0;
    for (const Row row : line.rows()) {
      weight += sampling_.weight(row);
      parents += sampling_.weight(row) * x[row];
      children += sampling_.weight(row) * y[row];
    }
    const double units = RegressionUnits(line.rows(), sampling_).count();
    const double scale = line.slopeFactor() * std::sqrt(units / std::max(units - 1, 1.0));
    SparseScores scores{{line.rows().begin(), line.rows().end()}};
    for (const Row row : line.rows()) {
      const double parent = x[row] - parents / weight;
      const double residual = y[row] - children / weight - slope * parent;
      scores.values.push_back(scale * sampling_.weight(row) * parent * residual);
    }
    return scores;
  }

  const RankedPairs& pairs_;
  const Sampling& sampling_;
  StatusScale scale_;
  std::vector<MobilityLine> lines_;
  std::vector<Row> rows_;
  Vector slopes_;
  double restrictions_;
};

}  // namespace

TestResult testEqualSlopes(const RankedPairs& pairs, const std::vector<std::size_t>& groups,
                           StatusScale scale, const std::optional<Matrix>& drawn,
                           Progress& progress) {
  if (groups.size() < 2) return {};
  const SlopeComparison slopes(pairs, groups, scale);
  if (pairs.problem().hasClassicalErrors()) return slopes.classical();
  const bool many = pairs.groups() - 1 > MobilityResult::kMostGroupsInWaldTest;
  return many ? slopes.score() : slopes.wald(drawn, progress);
}

}  // namespace kinscope
