#include "core/stats/bootstrap.h"

#include "core/stats/summary.h"

namespace kinscope {

std::vector<int> bootstrapCounts(std::size_t units, Random& random) {
  std::vector<int> counts(units);
  for (std::size_t draw = 0; draw < units; ++draw) ++counts[random.below(units)];
  return counts;
}

Spread spreadOf(std::span<const double> draws, double level) {
  const std::vector<double> sorted = sortedValues(draws);
  if (sorted.size() < 2) return {};
  return {summarize(sorted).sd,
          {quantileOfSorted(sorted, (1 - level) / 2), quantileOfSorted(sorted, (1 + level) / 2)}};
}

}  // namespace kinscope
