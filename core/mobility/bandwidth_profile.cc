#include "core/mobility/bandwidth_profile.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"

namespace kinscope {
namespace {

constexpr double kStrongF = 10;

// Once their bias is corrected, many instruments are strong if (F - 1) sqrt(their number) is large.
// This is the F of `excluded` instruments that matches `ofTwo` with two.
double equivalentF(double ofTwo, int excluded) {
  return 1 + (ofTwo - 1) * std::sqrt(2.0 / std::max(excluded, 2));
}

bool isEnough(const WindowSupport& window, const WindowSupport& whole) {
  const double wanted = std::max(100, 15 * whole.columns);
  for (std::size_t s = 0; s < 2; ++s) {
    if (window.rows[s] < std::min(wanted, 0.75 * whole.rows[s])) return false;
    if (window.clusters[s] < std::min(wanted, 0.75 * whole.clusters[s])) return false;
  }
  // The narrowest window that passes tends to have had a lucky F, hence the margin.
  const double strong =
      std::clamp(0.9 * whole.weakestF(), equivalentF(kStrongF, whole.excluded), kStrongF + 1);
  return !(window.weakestF() < strong);
}

// The least factor between 1 and `most` that passes, by bisection of its logarithm.
template <typename Test>
double leastFactor(double most, const Test& passes) {
  if (passes(1)) return 1;
  double least = 1;
  while (most > 1.05 * least) {
    const double middle = std::sqrt(least * most);
    (passes(middle) ? most : least) = middle;
  }
  return most;
}

}  // namespace

BandwidthProfile::BandwidthProfile(const Probe& probe,
                                   const std::vector<std::vector<BySpread>>& spreads,
                                   const std::vector<Interval>& range, Kernel kernel,
                                   Progress& progress) {
  const bool surface = range.size() == 2;
  const int steps = surface ? 8 : 20;
  // The limits are stated for the default kernel.
  const double stretch = practicalReach(Kernel::Epanechnikov) / practicalReach(kernel);
  double most = 1;
  ByPoint middle = {};
  for (std::size_t d = 0; d < range.size(); ++d) {
    narrowest_[d] = 0;
    for (const std::vector<BySpread>& sample : spreads) {
      // A discrete variable needs a window over several values; fewer as the sample grows.
      const BySpread& own = sample[d];
      const double least = std::clamp(2.3 * own.rule, own.spacing, 1.5 * own.spacing);
      narrowest_[d] = std::max(narrowest_[d], stretch * std::max(own.rule, least));
    }
    most = std::max(most, stretch * 2 * spreads.front()[d].range / narrowest_[d]);
    step_[d] = (range[d].high - range[d].low) / steps;
    middle[d] = (range[d].low + range[d].high) / 2;
  }
  for (int j = 0; j <= (surface ? steps : 0); ++j) {
    for (int i = 0; i <= steps; ++i) {
      knots_.push_back({{range[0].low + i * step_[0], surface ? range[1].low + j * step_[1] : 0}});
    }
  }
  const auto widened = [&](const ByPoint& at, double factor) {
    return probe(at, {factor * narrowest_[0], factor * narrowest_[1]});
  };
  progress.begin("Choosing the bandwidth", knots_.size());
  const WindowSupport whole = widened(middle, most);
  parallelFor(knots_.size(), [&](std::size_t j) {
    knots_[j].widening = leastFactor(
        most, [&](double factor) { return isEnough(widened(knots_[j].at, factor), whole); });
    progress.advance();
  });
  limitSlope(kernel);
}

// A bandwidth that changed quickly would itself put bends into the curve.
void BandwidthProfile::limitSlope(Kernel kernel) {
  const double slope = practicalReach(Kernel::Epanechnikov) / practicalReach(kernel) / 4;
  const std::vector<Knot> needed = knots_;
  for (Knot& knot : knots_) {
    for (const Knot& other : needed) {
      const double distance = std::hypot((knot.at[0] - other.at[0]) / narrowest_[0],
                                         (knot.at[1] - other.at[1]) / narrowest_[1]);
      knot.widening = std::max(knot.widening, other.widening - slope * distance);
    }
  }
}

ByPoint BandwidthProfile::at(const ByPoint& point) const {
  const ByPoint inside = {std::clamp(point[0], knots_.front().at[0], knots_.back().at[0]),
                          std::clamp(point[1], knots_.front().at[1], knots_.back().at[1])};
  double sum = 0, total = 0;
  for (const Knot& knot : knots_) {
    const double across = (inside[0] - knot.at[0]) / step_[0];
    const double up = (inside[1] - knot.at[1]) / step_[1];
    const double weight = std::exp(-(across * across + up * up) / 2);
    sum += weight * knot.widening;
    total += weight;
  }
  return {narrowest_[0] * sum / total, narrowest_[1] * sum / total};
}

Doubt doubtAbout(const CurvePoint& point) {
  if (point.gap != Gap::None) return Doubt::None;
  const WindowSupport& window = point.support;
  if (point.corrected) {
    if (window.fewestRows() < std::max(40, 4 * window.columns) || window.fewestClusters() < 15) {
      return Doubt::Thin;
    }
    return window.weakestF() < equivalentF(7, window.excluded) ? Doubt::Weak : Doubt::None;
  }
  if (window.fewestClusters() < 100 || window.fewestRows() < 15 * window.columns)
    return Doubt::Thin;
  if (window.weakestF() < kStrongF) return Doubt::Weak;
  const bool biased =
      std::any_of(point.coefficients.begin(), point.coefficients.end(),
                  [](const LocalCoefficient& b) { return std::abs(b.bias) > 0.5 * b.se; });
  return biased ? Doubt::Biased : Doubt::None;
}

}  // namespace kinscope
