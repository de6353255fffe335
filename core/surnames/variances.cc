#include "core/surnames/variances.h"

#include "core/stats/summary.h"

namespace kinscope::surnames {

SurnameVariances surnameVariances(const Groups& surnames, std::span<const double> outcome,
                                  int largestSize) {
  const Summary whole = summarize(outcome);
  SurnameVariances result{std::vector<double>(surnames.count), whole.sd * whole.sd};
  std::vector<double> totals(surnames.count);
  for (std::size_t row = 0; row < outcome.size(); ++row) {
    ++result.sizes[surnames.codes[row]];
    totals[surnames.codes[row]] += outcome[row] - whole.mean;
  }
  std::vector<std::vector<double>> means(largestSize + 1);
  for (std::size_t surname = 0; surname < surnames.count; ++surname) {
    const double size = result.sizes[surname];
    if (size <= largestSize)
      means[static_cast<std::size_t>(size)].push_back(totals[surname] / size);
  }
  for (int size = 2; size <= largestSize; ++size) {
    const double sd = means[size].size() > 1 ? summarize(means[size]).sd : kMissing;
    result.bySize.push_back({size, means[size].size(), sd * sd});
  }
  return result;
}

}  // namespace kinscope::surnames
