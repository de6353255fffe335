#include "core/measures/quantile_groups.h"

#include <algorithm>
#include <map>

#include "core/base/large_array.h"

namespace kinscope {
namespace {

// A sliver of rounding error does not put a span into a second group.
std::pair<int, int> groupsHolding(const RankSpan& span, int count) {
  const double sliver = 1e-6 * (span.to - span.from);
  const auto groupAt = [&](double rank) {
    return std::min(static_cast<int>(rank * count), count - 1);
  };
  return {groupAt(span.from + sliver), groupAt(span.to - sliver)};
}

QuantileGroups::Place placeOfSpan(const RankSpan& span, int count) {
  const auto [first, last] = groupsHolding(span, count);
  QuantileGroups::Place place{first, last};
  double below = 0;
  for (int group = 0; group < count; ++group) {
    place.pushes[group] = static_cast<double>(group) / count - below;
    if (group < first || group > last) continue;
    place.shares[group] = group == last ? 1 - below : span.shareIn(group, count);
    below += place.shares[group];
  }
  return place;
}

}  // namespace

QuantileGroups::QuantileGroups(const Ranking& ranking, std::size_t rows, int count)
    : placeOfRow_(largeArray<Row>(rows)) {
  for (int group = 0; group < count; ++group) {
    const double middle = (group + 0.5) / count;
    places_.push_back(placeOfSpan({middle, middle}, count));
  }
  std::map<std::pair<double, double>, Row> onCuts;
  std::vector<Row> placeOfStep = largeArray<Row>(ranking.spans().size());
  std::ranges::transform(ranking.spans(), placeOfStep.begin(), [&](const RankSpan& span) -> Row {
    if (const auto [first, last] = groupsHolding(span, count); first == last) return first;
    const auto [known, isNew] = onCuts.try_emplace({span.from, span.to}, places_.size());
    if (isNew) places_.push_back(placeOfSpan(span, count));
    return known->second;
  });
  for (Row row = 0; row < rows; ++row) placeOfRow_[row] = placeOfStep[ranking.stepOf(row)];
}

}  // namespace kinscope
