#include "core/mobility/curve_monte_carlo.h"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"
#include "core/mobility/local_fit.h"
#include "core/mobility/matching.h"
#include "core/stats/distributions.h"
#include "core/stats/random.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

struct PublishedRow {
  int rows;
  std::array<PublishedAccuracy, 2> gmm, oneSample;
};
constexpr std::array<PublishedRow, 9> kTable1 = {{
    {500, {{{0.445, 0.684}, {0.680, 2.275}}}, {{{0.217, 0.092}, {0.229, 0.103}}}},
    {800, {{{0.349, 0.318}, {0.496, 0.789}}}, {{{0.174, 0.057}, {0.178, 0.061}}}},
    {1000, {{{0.320, 0.273}, {0.441, 0.617}}}, {{{0.159, 0.046}, {0.164, 0.052}}}},
    {1500, {{{0.262, 0.177}, {0.363, 0.396}}}, {{{0.134, 0.033}, {0.134, 0.034}}}},
    {2000, {{{0.227, 0.126}, {0.323, 0.308}}}, {{{0.116, 0.025}, {0.120, 0.027}}}},
    {2500, {{{0.203, 0.099}, {0.287, 0.231}}}, {{{0.106, 0.020}, {0.109, 0.022}}}},
    {3000, {{{0.194, 0.092}, {0.271, 0.203}}}, {{{0.098, 0.017}, {0.101, 0.018}}}},
    {3500, {{{0.173, 0.067}, {0.245, 0.156}}}, {{{0.091, 0.015}, {0.094, 0.016}}}},
    {4000, {{{0.166, 0.064}, {0.236, 0.147}}}, {{{0.087, 0.013}, {0.089, 0.014}}}},
}};

// Sorts values from [-2, 2] in linear time: a bucket holds about one, or only ties.
std::vector<double> sortedByBuckets(const std::vector<double>& values) {
  const double perUnit = static_cast<double>(values.size()) / 2;
  const auto bucketOf = [&](double value) { return static_cast<int>((value + 2) * perUnit); };
  std::vector<int> starts(bucketOf(2) + 2);
  for (const double value : values) ++starts[bucketOf(value) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<double> sorted(values.size());
  for (const double value : values) sorted[starts[bucketOf(value)]++] = value;
  for (std::size_t next = 1; next < sorted.size(); ++next) {
    for (std::size_t i = next; i > 0 && sorted[i] < sorted[i - 1]; --i) {
      std::swap(sorted[i], sorted[i - 1]);
    }
  }
  return sorted;
}

// U is drawn in ascending order, which spares the estimators their sorting.
CurveData drawTrialSample(const CurveExperiment& experiment, bool withOutcome, Random& random) {
  static const double kNoise = experimentNoise();
  const int rows = withOutcome ? experiment.rows : experiment.secondRows.value_or(experiment.rows);
  std::vector<double> u(rows), z(u.size()), x(u.size()), y(withOutcome ? u.size() : 0);
  for (std::vector<double>* values : {&u, &z, &x}) random.fillNormal(*values);
  for (double& value : u) value = std::clamp(value, -2.0, 2.0);
  u = sortedByBuckets(u);
  const double scale = 1 / std::hypot(1, experiment.tau);
  for (std::size_t i = 0; i < u.size(); ++i) {
    const double error = x[i];
    x[i] = (z[i] + experiment.tau * error) * scale;
    if (!withOutcome) continue;
    y[i] = experimentTruth(0, u[i]) + experimentTruth(1, u[i]) * x[i] + kNoise * error;
  }
  return {{std::move(u)}, std::move(y), {std::move(x)}, {std::move(z)}};
}

struct TrialEstimate {
  double value = kMissing, variance = kMissing, matchedVariance = kMissing;
};
using TrialPoint = std::array<std::array<TrialEstimate, 2>, kTrialEstimators.size()>;

std::vector<TrialPoint> runTrial(const CurveExperiment& experiment, std::size_t replication) {
  Random random(experiment.seed, replication);
  const CurveData one = drawTrialSample(experiment, true, random);
  const CurveData two = drawTrialSample(experiment, false, random);
  const SortedSample first(one), second(two);
  std::optional<SortedSample> matched;
  if (experiment.matchedErrors) matched.emplace(matchedSample(one, two, MatchOn::All));
  const auto rule = [](const CurveData& data) {
    return summarize(data.by[0]).sd * std::pow(data.rows(), -0.2);
  };
  const double h1 = rule(one), h2 = rule(two);
  Matrix reported = Matrix::Zero(4, 2);  // g1 is the intercept, which follows the regressor
  reported(1, 0) = reported(0, 1) = 1;

  std::vector<TrialPoint> points;
  for (const double u : experimentGrid()) {
    // One instrument identifies the one-sample estimator exactly, so the unit h2 does not alter it.
    const Window withY(first, nullptr, {Kernel::Epanechnikov, 1, {u}, {h1}, {h2}});
    const Window withX(second, nullptr, {Kernel::Epanechnikov, 1, {u}, {h2}, {h2}});
    const LocalMoments outcome(withY, true), regressors(withX, true);
    TrialPoint& point = points.emplace_back();
    for (std::size_t e = 0; e < point.size(); ++e) {
      const bool alone = kTrialEstimators[e] == TrialEstimator::OneSample;
      const LocalMethod method = kTrialEstimators[e] == TrialEstimator::TwoStage
                                     ? LocalMethod::TwoStage
                                     : LocalMethod::Gmm;
      const LocalFit fit = alone ? fitOneSample(outcome, method, reported)
                                 : fitTwoSamples(outcome, regressors, method, reported);
      if (fit.gap != Gap::None) continue;
      Vector variances = withY.variances(fit.scores[0]);
      if (!alone) variances += withX.variances(fit.scores[1]);
      point[e] = {{{fit.coefficients[1], variances[0]}, {fit.coefficients[0], variances[1]}}};
      if (alone || !matched) continue;
      const Window window(*matched, nullptr, withX.place());
      const LocalFit paper =
          fitOneSample(LocalMoments(window, true), method, reported, &fit.coefficients);
      if (paper.gap != Gap::None) continue;
      variances = window.variances(paper.scores[0]);
      for (Index term = 0; term < 2; ++term) point[e][term].matchedVariance = variances[term];
    }
  }
  return points;
}

CurveAccuracy accuracyOf(const std::vector<std::vector<TrialPoint>>& trials, std::size_t estimator,
                         std::size_t term) {
  const std::vector<double> grid = experimentGrid();
  const double critical = std::pow(normalQuantile(0.975), 2);
  CurveAccuracy accuracy;
  std::vector<double> absolute, squared, covered, matchedCovered;
  for (std::size_t j = 0; j < grid.size(); ++j) {
    const double truth = experimentTruth(term, grid[j]);
    std::vector<double> values;
    for (const std::vector<TrialPoint>& trial : trials) {
      const TrialEstimate& estimate = trial[j][estimator][term];
      if (isMissing(estimate.value)) {
        ++accuracy.gaps;
        continue;
      }
      values.push_back(estimate.value);
      absolute.push_back(std::abs(estimate.value - truth));
      squared.push_back(absolute.back() * absolute.back());
      covered.push_back(squared.back() <= critical * estimate.variance ? 1 : 0);
      if (isMissing(estimate.matchedVariance)) continue;
      matchedCovered.push_back(squared.back() <= critical * estimate.matchedVariance ? 1 : 0);
    }
    boost::sort::pdqsort_branchless(values.begin(), values.end());
    accuracy.mean.push_back(summarize(values).mean);
    accuracy.low.push_back(quantileOfSorted(values, 0.025));
    accuracy.high.push_back(quantileOfSorted(values, 0.975));
  }
  accuracy.mad = summarize(absolute).mean;
  accuracy.mse = summarize(squared).mean;
  accuracy.coverage = summarize(covered).mean;
  accuracy.matchedCoverage = summarize(matchedCovered).mean;
  return accuracy;
}

}  // namespace

std::vector<double> experimentGrid() {
  std::vector<double> grid;
  for (int j = -12; j <= 12; ++j) grid.push_back(j / 6.0);
  return grid;
}

double experimentTruth(std::size_t term, double u) {
  return term == 0 ? 0.5 + 0.25 * u * u + 0.5 * u : 1 + std::exp(0.1 * u) + u;
}

double experimentNoise() {
  // X is standard normal and independent of U, so the signal's variance is Var(g1) + E(g2^2).
  constexpr int kSteps = 2000;
  double mean = 0, square = 0, below = 0;
  for (int step = 0; step <= kSteps; ++step) {
    const double u = -2 + 4.0 * step / kSteps;
    const double upTo = step == kSteps ? 1 : normalCdf(u + 2.0 / kSteps);
    const double g1 = experimentTruth(0, u), g2 = experimentTruth(1, u);
    mean += (upTo - below) * g1;
    square += (upTo - below) * (g1 * g1 + g2 * g2);
    below = upTo;
  }
  return std::sqrt(square - mean * mean);
}

CurveAccuracies runCurveExperiment(const CurveExperiment& experiment, Progress& progress) {
  std::vector<std::vector<TrialPoint>> trials(experiment.replications);
  parallelFor(trials.size(), [&](std::size_t replication) {
    trials[replication] = runTrial(experiment, replication);
    progress.advance(experiment.rows);
  });
  CurveAccuracies accuracies;
  parallelFor(2 * accuracies.size(),
              [&](std::size_t j) { accuracies[j / 2][j % 2] = accuracyOf(trials, j / 2, j % 2); });
  return accuracies;
}

std::vector<int> publishedSizes() {
  std::vector<int> sizes;
  sizes.reserve(kTable1.size());
  for (const PublishedRow& row : kTable1) sizes.push_back(row.rows);
  return sizes;
}

std::optional<PublishedAccuracy> publishedAccuracy(int rows, TrialEstimator estimator,
                                                   std::size_t term) {
  for (const PublishedRow& row : kTable1) {
    if (row.rows != rows || estimator == TrialEstimator::TwoStage) continue;
    return (estimator == TrialEstimator::Gmm ? row.gmm : row.oneSample)[term];
  }
  return std::nullopt;
}

}  // namespace kinscope
