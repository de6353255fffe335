#include "core/mobility/ranks.h"

#include <algorithm>

#include "core/data/column.h"

namespace kinscope {

double RankSpan::shareIn(int group, int groups) const {
  const double low = from * groups, high = to * groups;
  if (high <= low) return std::min(static_cast<int>(low), groups - 1) == group ? 1 : 0;
  return std::max(0.0, std::min<double>(high, group + 1) - std::max<double>(low, group)) /
         (high - low);
}

std::vector<RankSpan> rankSpans(std::span<const double> values, std::span<const double> weights,
                                std::span<const Code> cohorts) {
  struct Ranked {
    double value;
    Code cohort;
    Row row;
  };
  std::vector<Ranked> order;
  order.reserve(values.size());
  std::vector<double> totals(1);
  const auto weightOf = [&](Row row) { return weights.empty() ? 1 : weights[row]; };
  for (Row row = 0; row < values.size(); ++row) {
    const Code cohort = cohorts.empty() ? 0 : cohorts[row];
    order.push_back({values[row], cohort, row});
    if (cohort >= std::ssize(totals)) totals.resize(cohort + 1);
    totals[cohort] += weightOf(row);
  }
  const auto before = [](const Ranked& a, const Ranked& b) {
    return a.cohort != b.cohort ? a.cohort < b.cohort : a.value < b.value;
  };
  std::sort(order.begin(), order.end(), before);

  std::vector<RankSpan> spans(values.size());
  std::vector<double> reached(totals.size());
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    const Code cohort = order[first].cohort;
    const double below = reached[cohort];
    for (; last < order.size() && !before(order[first], order[last]); ++last) {
      reached[cohort] += weightOf(order[last].row);
    }
    for (std::size_t i = first; i < last; ++i) {
      spans[order[i].row] = {below / totals[cohort], reached[cohort] / totals[cohort]};
    }
  }
  return spans;
}

}  // namespace kinscope
