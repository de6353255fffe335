#include "core/twins/theta_search.h"

#include <algorithm>
#include <numbers>

namespace kinscope {

// A grid finds the lowest valley, and golden sections find its floor.
double thetaOfLowest(const std::function<double(double)>& value) {
  constexpr int kSteps = 40;
  const auto height = [&](double theta) {
    const double at = value(theta);
    return isMissing(at) ? kInfinity : at;
  };
  double best = kMissing;
  double lowest = kInfinity;
  for (int step = 0; step <= kSteps; ++step) {
    const double theta = 2.0 * step / kSteps - 1;
    if (const double at = height(theta); at < lowest) {
      lowest = at;
      best = theta;
    }
  }
  if (isMissing(best)) return kMissing;
  double low = std::max(best - 2.0 / kSteps, -1.0);
  double high = std::min(best + 2.0 / kSteps, 1.0);
  while (high - low > 1e-7) {
    const double reach = (high - low) / std::numbers::phi;
    if (height(high - reach) < height(low + reach)) {
      high = low + reach;
    } else {
      low = high - reach;
    }
  }
  return height((low + high) / 2) < lowest ? (low + high) / 2 : best;
}

ConfidenceSet pathOfEstimates(double first, double last, bool crossesPole) {
  if (isMissing(first + last)) return {{{-kInfinity, kInfinity}}};
  const auto [least, most] = std::minmax(first, last);
  if (crossesPole) return {{{-kInfinity, least}, {most, kInfinity}}};
  return {{{least, most}}};
}

ConfidenceSet unionOf(std::vector<Interval> pieces) {
  std::erase_if(pieces, [](const Interval& piece) { return !(piece.low <= piece.high); });
  std::sort(pieces.begin(), pieces.end(),
            [](const Interval& a, const Interval& b) { return a.low < b.low; });
  ConfidenceSet set;
  for (const Interval& piece : pieces) {
    if (set.pieces.empty() || piece.low > set.pieces.back().high) set.pieces.push_back(piece);
    set.pieces.back().high = std::max(set.pieces.back().high, piece.high);
  }
  return set;
}

}  // namespace kinscope
