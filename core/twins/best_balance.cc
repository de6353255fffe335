#include "core/twins/best_balance.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/stats/distributions.h"
#include "core/twins/mixed_instrument.h"
#include "core/twins/theta_search.h"

namespace kinscope {
namespace {

// Where `holds` stops being true on the way from `inside` to `outside`.
template <typename Predicate>
double edgeBetween(double inside, double outside, Predicate holds) {
  while (std::abs(inside - outside) > 1e-8 * (1 + std::abs(inside))) {
    const double middle = (inside + outside) / 2;
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

// The reduced form and the first stage, given that the balance score is `root`.
OneInstrument givenBalance(const InstrumentMoments& moments, double root) {
  const auto& [estimates, p, f] = moments;
  return {estimates.reducedForm - p * root, estimates.firstStage - f * root,
          estimates.reducedFormVariance - p * p, estimates.covariance - p * f,
          estimates.firstStageVariance - f * f};
}

}  // namespace

BestBalance::BestBalance(const TwinIv& model, double level, Progress& progress)
    : model_(model),
      lowest_(model.balance().wald(model.corrected(model.thetaMin()).mix())),
      fit_(model.fit(model.corrected(model.thetaMin()))) {
  constexpr int kMixes = 32;
  for (int step = 0; step < kMixes; ++step) {
    progress.check();
    const double angle = std::numbers::pi * step / kMixes;
    highest_ = std::fmax(highest_,
                         model.balance().wald(Eigen::Vector2d(std::cos(angle), std::sin(angle))));
  }
  const double critical =
      edgeBetween(0.0, 1e6, [&](double statistic) { return pOf(statistic) > 1 - level; });
  thetas_ = acceptedThetas(critical, progress);
  fit_.andersonRubin = acceptedEffects(critical, progress);
  Estimate& effect = fit_.effect;
  if (isMissing(effect.value) || fit_.andersonRubin.pieces.empty()) return;
  effect.interval = {fit_.andersonRubin.pieces.front().low, fit_.andersonRubin.pieces.back().high};
  const double reach =
      std::max(effect.value - effect.interval.low, effect.interval.high - effect.value);
  effect.se =
      isPinnedDown() ? deltaError() : reach / tCritical(level, model.instrument().degrees());
  effect.t = effect.value / effect.se;
  effect.p = pOfNoEffect(model, progress);
}

bool BestBalance::isPinnedDown() const {
  return thetas_.pieces.front().low > -1 && thetas_.pieces.back().high < 1 &&
         fit_.andersonRubin.bounded();
}

// Positive where lambda is below its estimate, as the balance score is.
double BestBalance::signedRoot(double theta) const {
  const TwinInstrument instrument = model_.corrected(theta);
  const double rise = model_.balance().wald(instrument.mix()) - lowest_;
  return std::copysign(std::sqrt(std::max(rise, 0.0)),
                       model_.corrected(model_.thetaMin()).lambda - instrument.lambda);
}

// P(Z^2 / T + Q / highest > 1), with Z normal and Q chi-squared on the other k - 1 degrees of
// freedom (Mikusheva 2010). T first goes from the scale of F to that of chi-squared.
double BestBalance::pOf(double statistic) const {
  constexpr int kNodes = 48;
  const double alone = fPValue(statistic, 1, model_.instrument().degrees());
  const auto others = static_cast<double>(model_.balance().covariates() - 1);
  if (others == 0 || !(alone > 0)) return alone;
  const double z = -normalQuantile(alone / 2);
  const double strength = std::max(highest_, z * z);
  double sum = 0;
  for (int node = 0; node < kNodes; ++node) {
    const double angle = std::numbers::pi / 2 * (node + 0.5) / kNodes;
    sum += std::exp(-std::pow(z * std::sin(angle), 2) / 2) * z * std::cos(angle) *
           chiSquaredPValue(strength * std::pow(std::cos(angle), 2), others);
  }
  return std::min(alone + sum * std::sqrt(std::numbers::pi / 2) / kNodes, 1.0);
}

ConfidenceSet BestBalance::acceptedThetas(double critical, Progress& progress) const {
  constexpr int kSteps = 40;
  const auto accepted = [&](double theta) {
    progress.check();
    return std::pow(signedRoot(theta), 2) <= critical;
  };
  std::vector<double> grid = {model_.thetaMin()};
  for (int step = 0; step <= kSteps; ++step) grid.push_back(2.0 * step / kSteps - 1);
  std::sort(grid.begin(), grid.end());
  ConfidenceSet set;
  bool inside = accepted(-1);
  if (inside) set.pieces.push_back({-1, 1});
  for (std::size_t i = 1; i < grid.size(); ++i) {
    if (accepted(grid[i]) == inside) continue;
    if (inside) {
      set.pieces.back().high = edgeBetween(grid[i - 1], grid[i], accepted);
    } else {
      set.pieces.push_back({edgeBetween(grid[i], grid[i - 1], accepted), 1});
    }
    inside = !inside;
  }
  return set;
}

// Each accepted theta gives an Anderson-Rubin set, with what balance leaves of the critical value.
// The path of their centres fills what the grid leaves between narrow sets.
ConfidenceSet BestBalance::acceptedEffects(double critical, Progress& progress) const {
  constexpr int kSteps = 60;
  std::vector<Interval> pieces;
  const auto add = [&](const ConfidenceSet& set) {
    pieces.insert(pieces.end(), set.pieces.begin(), set.pieces.end());
  };
  for (const auto& [low, high] : thetas_.pieces) {
    OneInstrument before{};
    for (int step = 0; step <= kSteps; ++step) {
      progress.check();
      const double theta =
          std::lerp(low, high, (1 - std::cos(std::numbers::pi * step / kSteps)) / 2);
      const double root = signedRoot(theta);
      const OneInstrument now =
          givenBalance(model_.instrument().moments(model_.corrected(theta).mix()), root);
      add(andersonRubinSet(now, std::max(critical - root * root, 0.0)));
      if (step > 0) {
        add(pathOfEstimates(before.reducedForm / before.firstStage,
                            now.reducedForm / now.firstStage,
                            before.firstStage * now.firstStage <= 0));
      }
      before = now;
    }
  }
  return unionOf(std::move(pieces));
}

double BestBalance::pOfNoEffect(const TwinIv& other, Progress& progress) const {
  const auto statistic = [&](double theta) {
    progress.check();
    const double root = signedRoot(theta);
    const OneInstrument given =
        givenBalance(other.instrument().moments(model_.corrected(theta).mix()), root);
    return root * root + std::pow(given.reducedForm, 2) / given.reducedFormVariance;
  };
  const double theta = thetaOfLowest(statistic);
  return isMissing(theta) ? kMissing : pOf(statistic(theta));
}

// The estimate errs by (z'u - o'u (error of lambda)) / z'x, where u is the residual. This is o'u
// times the standard error of lambda.
double BestBalance::drift() const {
  const OneInstrument opposite = model_.instrument().moments(Eigen::Vector2d(0, 1)).estimates;
  return (opposite.reducedForm - fit_.effect.value * opposite.firstStage) *
         model_.balance().errorOfLambda(model_.corrected(model_.thetaMin()).mix());
}

Vector BestBalance::loadings() const {
  const MixedInstrument& instrument = model_.instrument();
  const Vector mix = model_.corrected(model_.thetaMin()).mix();
  return instrument.effectLoadings(mix) -
         drift() / instrument.relevance(mix) * instrument.balanceLoadings();
}

double BestBalance::deltaError() const {
  const double b = fit_.effect.value, shift = drift();
  const InstrumentMoments moments =
      model_.instrument().moments(model_.corrected(model_.thetaMin()).mix());
  const double relevance = moments.estimates.firstStage;
  const double covariance = moments.reducedFormWithBalance - b * moments.firstStageWithBalance;
  return std::sqrt(std::pow(fit_.effect.se * relevance, 2) - 2 * shift * covariance +
                   shift * shift) /
         std::abs(relevance);
}

}  // namespace kinscope
