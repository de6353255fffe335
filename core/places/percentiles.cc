#include "core/places/percentiles.h"

#include <numeric>

#include "core/mobility/ranks.h"

namespace kinscope {

Percentiles::Percentiles(std::span<const double> values, std::span<const double> weights,
                         double cut)
    : weight_(weights.empty() ? static_cast<double>(values.size())
                              : std::reduce(weights.begin(), weights.end())),
      cut_(cut) {
  constexpr double kMiddle = 0.5, kWindow = 4, kRounding = 1e-9;
  const Ranking ranking(values, weights);
  ranks_ = ranking.ranks(kMiddle);
  const std::vector<RankSpan>& spans = ranking.spans();
  varies_ = spans.size() > 1;

  auto first = spans.begin();
  for (int p = 0; p < kCount; ++p) {
    const auto last = std::partition_point(
        first, spans.end(), [&](const RankSpan& span) { return of(100 * span.at(kMiddle)) <= p; });
    if (last == first) continue;
    const Extent extent = extents_[p] = {100 * first->from, 100 * (last - 1)->to};
    nearCut_[p] =
        (extent.shareBelow(cut + kWindow) - extent.shareBelow(cut - kWindow)) / (2 * kWindow);
    first = last;
  }

  const RankSpan atCut = *std::ranges::partition_point(
      spans, [&](const RankSpan& span) { return 100 * span.to <= cut + kRounding; });
  cutRank_ = 100 * atCut.at(kMiddle);
  if (100 * atCut.from < cut - kRounding) {
    cutShare_ = Extent{100 * atCut.from, 100 * atCut.to}.shareBelow(cut);
  }
}

// The weight of row i moves the rank R_j by (100 I(x_i, x_j) - R_j) / the total weight, as in
// Ranking::addInfluence(). Within j's own percentile, I has the mean (R_j - from) / (to - from).
Vector Percentiles::influence(const Gradient& gradient) const {
  Vector moved(kCount);
  double above = 0, center = 0;
  for (int p = kCount - 1; p >= 0; --p) {
    const auto [plain, timesRank] = gradient.sums_[p];
    const auto [from, to] = extents_[p];
    moved[p] = 100 * (above + (to > from ? (timesRank - from * plain) / (to - from) : 0));
    above += plain;
    center += timesRank;
  }
  return (moved.array() - center) / weight_;
}

Vector Percentiles::influenceAtCut() const {
  Vector moved(kCount);
  for (int p = 0; p < kCount; ++p) moved[p] = (100 * extents_[p].shareBelow(cut_) - cut_) / weight_;
  return moved;
}

}  // namespace kinscope
