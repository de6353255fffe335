#include "core/classes/fit_tests.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/classes/sign_flips.h"
#include "core/classes/tangent_space.h"
#include "core/stats/distributions.h"

namespace kinscope {
namespace {

// What a Poisson count with this mean adds to G², on average. Chi-squared takes it to be 1.
double expectedDeviance(double mean) {
  if (mean > 5) return 1 + 1 / (6 * mean) + 1 / (6 * mean * mean);
  double chance = mean * std::exp(-mean), sum = -mean * std::log(mean);
  for (int count = 2; chance > 1e-7; ++count) {
    chance *= mean / count;
    sum += chance * count * std::log(count);
  }
  return 2 * sum;
}

bool isSparse(const LogLinearFit& fit) {
  if (5 * (fit.fitted.array() < 1).count() > fit.fitted.size()) return true;
  double excess = 0;
  for (const double mean : fit.fitted) excess += expectedDeviance(mean) - 1;
  return std::abs(excess) > 0.3 * std::sqrt(2 * fit.degrees);
}

// A column of X² for each fit. A large table gets fewer draws.
Matrix flippedStatistics(const std::vector<const LogLinearFit*>& fits,
                         const CrossedClasses& classes, Progress& progress) {
  const SignFlips flips(classes);
  std::vector<TangentSpace> spaces;
  std::size_t cells = 0;
  for (const LogLinearFit* fit : fits) {
    spaces.emplace_back(*fit, fit->model == LogLinearModel::Unidiff);
    cells += fit->cells.size();
  }
  const std::size_t draws = std::clamp<std::size_t>(10'000'000 / cells, 100, 1000);
  Matrix statistics(draws, fits.size());
  progress.begin("Tests of the models", draws);
  parallelFor(draws, [&](std::size_t draw) {
    Random random(1, draw);
    const Vector errors = flips.draw(random);
    for (Index f = 0; f < statistics.cols(); ++f) {
      const LogLinearFit& fit = *fits[f];
      Vector own(fit.fitted.size());
      for (Index c = 0; c < own.size(); ++c) own[c] = errors[fit.cells[c].place];
      statistics(static_cast<Index>(draw), f) = (own.array().square() / fit.fitted.array()).sum() -
                                                spaces[f].project(own, 1e-4).explained;
    }
    progress.advance();
  });
  return statistics;
}

}  // namespace

std::vector<FitTest> testFits(const std::vector<const LogLinearFit*>& fits,
                              const CrossedClasses& classes, Progress& progress) {
  const Sampling& sampling = classes.sampling();
  const bool poisson = classes.problem().isPoisson();
  std::vector<FitTest> tests;
  std::vector<const LogLinearFit*> flipped;
  for (const LogLinearFit* fit : fits) {
    FitTest& test =
        tests.emplace_back(FitTest{.degrees = fit->degrees, .lostDegrees = !fit->complete});
    if (!fit->converged) continue;
    test.g2 = fit->degrees > 0 ? fit->deviance() : 0;
    test.dissimilarity = fit->degrees > 0 ? fit->dissimilarity() : 0;
    test.p = test.plainP = chiSquaredPValue(test.g2, fit->degrees);
    test.bic = test.g2 - test.degrees * std::log(sampling.people());
    test.flipped = fit->degrees > 0 && (!poisson || isSparse(*fit));
    if (test.flipped) flipped.push_back(fit);
  }
  if (flipped.empty()) return tests;
  const Matrix statistics = flippedStatistics(flipped, classes, progress);
  // A survey's X² and its mean come from different sums of the clusters, so both errors count.
  const double design = sampling.isSurvey() ? sampling.degreesOfFreedom(0) : kInfinity;
  Index column = 0;
  for (std::size_t f = 0; f < fits.size(); ++f) {
    FitTest& test = tests[f];
    if (!test.flipped) continue;
    const auto drawn = statistics.col(column++).array();
    const double mean = drawn.mean();
    const double variance =
        (drawn - mean).square().sum() / static_cast<double>(drawn.size() - 1) / (1 - 1 / design);
    const double degrees = 2 * mean * mean / variance;
    // With no spread, as where every cell has one person or none, there is nothing to test.
    test.p =
        variance > 1e-6 ? fPValue(fits[f]->pearson() / mean, degrees, degrees * design) : kMissing;
    if (poisson) continue;
    test.designEffect = mean / test.degrees;
    test.bic += test.g2 / test.designEffect - test.g2;
  }
  return tests;
}

}  // namespace kinscope
