#include "core/stats/spread.h"

#include "core/stats/summary.h"

namespace kinscope {

Spread spreadOf(std::span<const double> draws, double level) {
  const std::vector<double> sorted = sortedValues(draws);
  if (sorted.size() < 2) return {};
  return {summarize(sorted).sd,
          {quantileOfSorted(sorted, (1 - level) / 2), quantileOfSorted(sorted, (1 + level) / 2)}};
}

}  // namespace kinscope
