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
  const double middle = (p + pull / 2) / (1 + pull);
  const double reach = std::sqrt(pull * (std::max(spread, 0.0) + pull / 4)) / (1 + pull);
  estimate.interval = {std::max(middle - reach, 0.0), std::min(middle + reach, 1.0)};
}

}  // namespace kinscope
