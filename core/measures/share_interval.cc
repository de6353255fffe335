#include "core/measures/share_interval.h"

#include <algorithm>
#include <cmath>

#include "core/stats/distributions.h"

namespace kinscope {

void useShareInterval(Quantity& share, double trials, double level) {
  Estimate& estimate = share.estimate;
  if (isMissing(estimate.value) || isMissing(estimate.se)) return;
  const double p = estimate.value;
  const double spread = p * (1 - p);
  constexpr double kFewEvents = 4;
  const double prior = kFewEvents / trials;
  const double perTrial = (estimate.se * estimate.se + prior / trials) / (spread + prior);
  const double pull = std::pow(tCritical(level, share.degrees), 2) * perTrial;
  const double step = perTrial / 2 * prior / (spread + prior);
  const auto end = [&](double side) {
    const double from = std::clamp(p + side * step, 0.0, 1.0);
    const double reach = std::sqrt(pull * (from * (1 - from) + pull / 4));
    return std::clamp((from + pull / 2 + side * reach) / (1 + pull), 0.0, 1.0);
  };
  estimate.interval = {end(-1), end(1)};
}

}  // namespace kinscope
