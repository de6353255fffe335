#include "core/stats/anderson_rubin.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/stats/distributions.h"
#include "core/stats/linear_model.h"

namespace kinscope {

AndersonRubin::AndersonRubin(Vector reducedForm, Vector firstStage, Matrix covariance,
                             double degrees)
    : reducedForm_(std::move(reducedForm)),
      firstStage_(std::move(firstStage)),
      covariance_(std::move(covariance)),
      degrees_(degrees) {}

// F of a p - b f. It does not change when (a, b) is scaled, so a = 0 is the limit at infinity.
double AndersonRubin::statistic(double outcomeWeight, double regressorWeight) const {
  const Index q = reducedForm_.size();
  const double a = outcomeWeight;
  const double b = regressorWeight;
  const Matrix variance =
      a * a * covariance_.topLeftCorner(q, q) + b * b * covariance_.bottomRightCorner(q, q) -
      a * b * (covariance_.topRightCorner(q, q) + covariance_.bottomLeftCorner(q, q));
  return waldStatistic(a * reducedForm_ - b * firstStage_, variance) / static_cast<double>(q);
}

TestResult AndersonRubin::test(double effect) const {
  return fTest(statistic(1, effect), static_cast<double>(reducedForm_.size()), degrees_);
}

ConfidenceSet AndersonRubin::confidenceSet(double level) const {
  const Index q = reducedForm_.size();
  const double critical = fCritical(level, static_cast<double>(q), degrees_);
  if (q == 1) {
    return andersonRubinSet(
        {reducedForm_[0], firstStage_[0], covariance_(0, 0), covariance_(0, 1), covariance_(1, 1)},
        critical);
  }
  // The whole line is scanned as center + scale tan(angle), which is finest near the estimate.
  const Vector weighted =
      solvePositiveDefinite(covariance_.topLeftCorner(q, q), firstStage_).value_or(firstStage_);
  const double information = weighted.dot(firstStage_);
  const double center = weighted.dot(reducedForm_) / information;
  const double scale = 2 / std::sqrt(information);
  const auto accepted = [&](double angle) {
    return statistic(std::cos(angle), center * std::cos(angle) + scale * std::sin(angle)) <=
           critical;
  };
  const int steps = q > 40 ? 200 : 2000;
  const auto angleAt = [&](int step) { return std::numbers::pi * (1.0 * step / steps - 0.5); };

  ConfidenceSet set;
  bool inside = accepted(angleAt(0));
  if (inside) set.pieces.push_back({-kInfinity, kInfinity});
  for (int step = 1; step <= steps; ++step) {
    if (accepted(angleAt(step)) == inside) continue;
    double before = angleAt(step - 1);
    double after = angleAt(step);
    for (int halving = 0; halving < 45; ++halving) {
      const double middle = (before + after) / 2;
      (accepted(middle) == inside ? before : after) = middle;
    }
    const double edge = center + scale * std::tan(after);
    if (inside) {
      set.pieces.back().high = edge;
    } else {
      set.pieces.push_back({edge, kInfinity});
    }
    inside = !inside;
  }
  return set;
}

ConfidenceSet andersonRubinSet(const OneInstrument& estimates, double critical) {
  // The set is where a b^2 - 2 h b + c <= 0.
  const auto& [p, f, varP, covariance, varF] = estimates;
  const double a = f * f - critical * varF;
  const double h = p * f - critical * covariance;
  const double c = p * p - critical * varP;
  const double discriminant = h * h - a * c;
  if (isMissing(discriminant)) return {};
  if (a <= 0 && discriminant <= 0) return {{{-kInfinity, kInfinity}}};
  const double large = h + std::copysign(std::sqrt(std::max(discriminant, 0.0)), h);
  const double one = large / a;
  const double other = large == 0 ? 0 : c / large;
  const double low = std::min(one, other);
  const double high = std::max(one, other);
  if (a >= 0) return {{{low, high}}};
  return {{{-kInfinity, low}, {high, kInfinity}}};
}

}  // namespace kinscope
