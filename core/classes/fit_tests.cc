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
  return std::abs(excess) > 0.15 * std::sqrt(2 * fit.degrees);
}

// X² for made-up errors of the cells, less what fitting the model would take up.
//
// Cells that share a ψ, or else an origin, form a set. Fitting the other parameters takes nothing
// from a set of one person, and a share 1 - 1/m of the usual from a set of m.
class FlippedPearson {
 public:
  FlippedPearson(const LogLinearFit& fit, const Vector& variances)
      : fit_(fit),
        space_(fit, fit.model == LogLinearModel::Unidiff),
        set_(fit.psi.size() > 0 ? &LogLinearFit::Cell::pair : &LogLinearFit::Cell::origin),
        phi_(fit.fitted.size()) {
    for (Index c = 0; c < phi_.size(); ++c) phi_[c] = fit.phi[fit.cells[c].layer];
    information_ = setTotals(fit.fitted.cwiseProduct(phi_.cwiseAbs2())).cwiseMax(1e-300);
    kept_ =
        setTotals(ownOf(variances)).cwiseQuotient(setTotals(fit.counts).cwiseAbs2()).cwiseMin(1);
  }

  double operator()(const Vector& errors) const {
    const Vector own = ownOf(errors);
    const TangentSpace::Projection found = space_.project(own, 1e-4);
    const Vector bySets =
        phi_.cwiseProduct(setTotals(phi_.cwiseProduct(own))).cwiseQuotient(information_);
    const auto fitted = fit_.fitted.array();
    return (own.array().square() / fitted +
            kept_.array() * fitted * (found.change - bySets).array().square())
               .sum() -
           found.explained;
  }

 private:
  Vector ownOf(const Vector& ofTable) const {
    Vector own(fit_.fitted.size());
    for (Index c = 0; c < own.size(); ++c) own[c] = ofTable[fit_.cells[c].place];
    return own;
  }

  // For each cell, the sum over its set.
  Vector setTotals(Vector values) const {
    const Vector sums = fit_.sumsBy(set_, values);
    for (Index c = 0; c < values.size(); ++c) values[c] = sums[fit_.cells[c].*set_];
    return values;
  }

  const LogLinearFit& fit_;
  TangentSpace space_;
  LogLinearFit::Part set_;
  Vector phi_, information_, kept_;  // cell by cell
};

// A column of X² for each fit. A large table gets fewer draws.
Matrix flippedStatistics(const std::vector<const LogLinearFit*>& fits,
                         const CrossedClasses& classes, Progress& progress) {
  const SignFlips flips(classes);
  const Vector variances = flips.variances();
  std::vector<FlippedPearson> pearsons;
  std::size_t cells = 0;
  for (const LogLinearFit* fit : fits) {
    pearsons.emplace_back(*fit, variances);
    cells += fit->cells.size();
  }
  const std::size_t draws = std::clamp<std::size_t>(10'000'000 / cells, 100, 1000);
  Matrix statistics(draws, fits.size());
  progress.begin("Tests of the models", draws);
  parallelFor(draws, [&](std::size_t draw) {
    Random random(1, draw);
    const Vector errors = flips.draw(random);
    for (Index f = 0; f < statistics.cols(); ++f) {
      statistics(static_cast<Index>(draw), f) = pearsons[f](errors);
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
