#include "core/places/shrinkage.h"

#include <algorithm>
#include <cmath>

#include "core/stats/distributions.h"
#include "core/stats/matrix.h"

namespace kinscope {
namespace {

// The restricted likelihood as a function of the signal's variance.
class SignalLikelihood {
 public:
  SignalLikelihood(Eigen::ArrayXd estimates, Eigen::ArrayXd variances)
      : estimates_(std::move(estimates)), variances_(std::move(variances)) {}

  Eigen::ArrayXd weights(double signal) const { return (variances_ + signal).inverse(); }
  double mean(const Eigen::ArrayXd& w) const { return (w * estimates_).sum() / w.sum(); }

  // Twice its logarithm, and that function's derivative.
  double height(double signal) const {
    const Eigen::ArrayXd w = weights(signal);
    return w.log().sum() - std::log(w.sum()) - (w * (estimates_ - mean(w)).square()).sum();
  }
  double slope(double signal) const {
    const Eigen::ArrayXd w = weights(signal);
    return (w * (estimates_ - mean(w))).square().sum() - w.sum() + w.square().sum() / w.sum();
  }
  double information(double signal) const {
    const Eigen::ArrayXd w = weights(signal);
    const double squares = w.square().sum();
    return (squares - 2 * w.cube().sum() / w.sum() + std::pow(squares / w.sum(), 2)) / 2;
  }

 private:
  Eigen::ArrayXd estimates_, variances_;
};

// Where `holds` ends, between a point at which it does and one at which it does not.
template <typename Holds>
double boundaryOf(double inside, double outside, Holds holds) {
  for (int step = 0; step < 48; ++step) {
    const double middle = (inside + outside) / 2;
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

// With very unequal errors the likelihood can have several peaks, so all are compared.
double likeliestSignal(const SignalLikelihood& likelihood, double least, double most) {
  const auto rises = [&](double signal) { return likelihood.slope(signal) > 0; };
  double best = 0;
  for (double from = 0, to = least; from < most; from = to, to *= 1.5) {
    if (!rises(from) || rises(to)) continue;
    const double peak = boundaryOf(from, to, rises);
    if (likelihood.height(peak) > likelihood.height(best)) best = peak;
  }
  return best;
}

}  // namespace

Shrinkage shrinkageOf(std::span<const double> estimates, std::span<const double> errors,
                      double level) {
  const Eigen::Map<const Eigen::ArrayXd> values(estimates.data(), std::ssize(estimates));
  const Eigen::Map<const Eigen::ArrayXd> noise(errors.data(), std::ssize(errors));
  // In this unit no estimate is over 1 from another, and no error is above 1.
  const double unit = std::max(values.maxCoeff() - values.minCoeff(), noise.maxCoeff());
  const Eigen::ArrayXd variances = (noise / unit).square().max(1e-40);
  const SignalLikelihood likelihood((values - values[0]) / unit, variances);
  const double signal = likeliestSignal(likelihood, variances.minCoeff() / 100, 4);

  const Eigen::ArrayXd weights = likelihood.weights(signal);
  const auto degrees = static_cast<double>(estimates.size() - 1);
  const double sd = std::sqrt(signal);
  const double sdError =
      sd > 0 ? 1 / std::sqrt(likelihood.information(signal)) / (2 * sd) : kMissing;
  Shrinkage found{.mean = estimateWith(values[0] + unit * likelihood.mean(weights),
                                       unit / std::sqrt(weights.sum()), level, degrees),
                  .signalSd = estimateWith(unit * sd, unit * sdError, level, degrees),
                  .noiseShare = variances.mean() / (variances.mean() + signal)};

  const double lowest = likelihood.height(signal) - std::pow(tCritical(level, kInfinity), 2);
  const auto likely = [&](double other) { return likelihood.height(other) >= lowest; };
  double beyond = std::max(2 * signal, variances.minCoeff());
  while (likely(beyond)) beyond *= 2;
  found.signalSd.interval = {likely(0) ? 0 : unit * std::sqrt(boundaryOf(signal, 0, likely)),
                             unit * std::sqrt(boundaryOf(signal, beyond, likely))};
  return found;
}

}  // namespace kinscope
