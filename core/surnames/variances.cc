#include "core/surnames/variances.h"

#include <algorithm>
#include <cmath>

#include "core/stats/distributions.h"
#include "core/stats/kurtosis.h"
#include "core/stats/summary.h"

namespace kinscope::surnames {

Interval SizeVariance::interval(double level) const {
  constexpr std::size_t kFewestSurnames = 10;
  if (surnames < kFewestSurnames) return {};
  const auto count = static_cast<double>(surnames);
  const double degrees = 2 / (2 / (count - 1) + kurtosis / count);
  return {variance / fCritical((1 + level) / 2, degrees, kInfinity),
          variance / fCritical((1 - level) / 2, degrees, kInfinity)};
}

SurnameVariances surnameVariances(const Groups& surnames, std::span<const double> outcome,
                                  int largestSize) {
  const Summary whole = summarize(outcome);
  const double total = whole.sd * whole.sd;
  SurnameVariances result{.sizes = std::vector<double>(surnames.count), .outcomeVariance = total};
  const double kurtosis = excessKurtosis(outcome);
  const std::size_t blocks = std::min<std::size_t>(surnames.count, 200);
  std::vector<double> totals(surnames.count);
  // How far each block moves the log of the outcome's variance.
  std::vector<double> onTotal(blocks);
  for (std::size_t row = 0; row < outcome.size(); ++row) {
    const auto surname = static_cast<std::size_t>(surnames.codes[row]);
    const double gap = outcome[row] - whole.mean;
    ++result.sizes[surname];
    totals[surname] += gap;
    onTotal[surname % blocks] += (gap * gap / total - 1) / static_cast<double>(outcome.size());
  }
  std::vector<std::vector<double>> means(largestSize + 1);
  std::vector<std::vector<std::size_t>> blockOf(largestSize + 1);
  for (std::size_t surname = 0; surname < surnames.count; ++surname) {
    const auto size = static_cast<std::size_t>(result.sizes[surname]);
    if (size >= means.size()) continue;
    means[size].push_back(totals[surname] / result.sizes[surname]);
    blockOf[size].push_back(surname % blocks);
  }
  result.errorSources.assign(blocks, std::vector<double>(largestSize - 1));
  for (int size = 2; size <= largestSize; ++size) {
    SizeVariance& each = result.bySize.emplace_back(SizeVariance{size, means[size].size()});
    if (each.surnames < 2) continue;
    const Summary summary = summarize(means[size]);
    each.variance = summary.sd * summary.sd;
    const double share = each.variance / total;
    each.kurtosis =
        std::max({excessKurtosis(means[size]), kurtosis * std::clamp(share, 1.0 / size, 1.0), 0.0});
    for (std::size_t block = 0; block < blocks; ++block) {
      result.errorSources[block][size - 2] = -share * onTotal[block];
    }
    const auto count = static_cast<double>(each.surnames);
    for (std::size_t i = 0; i < each.surnames; ++i) {
      const double square = std::pow(means[size][i] - summary.mean, 2) / total;
      result.errorSources[blockOf[size][i]][size - 2] += square / (count - 1) - share / count;
    }
  }
  return result;
}

}  // namespace kinscope::surnames
