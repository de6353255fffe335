#include "core/places/percentiles.h"

#include <numeric>

#include "core/mobility/value_order.h"

namespace kinscope {

// These are the ranks of a Ranking. They take the place of the values, which halves the memory.
Percentiles::Percentiles(std::vector<double> values, std::span<const double> weights, double cut)
    : ranks_(std::move(values)),
      weight_(weights.empty() ? static_cast<double>(ranks_.size())
                              : std::reduce(weights.begin(), weights.end())),
      cut_(cut) {
  constexpr double kWindow = 4, kRounding = 1e-9;
  const std::vector<OrderedRow> order = orderOf(ranks_);
  varies_ = order.front().key != order.back().key;
  const double scale = 100 / weight_;
  double below = 0;
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    Extent tied{.from = scale * below};
    for (; last < order.size() && order[last].key == order[first].key; ++last) {
      below += weights.empty() ? 1 : weights[order[last].row];
    }
    tied.to = scale * below;
    const double rank = (tied.from + tied.to) / 2;
    for (std::size_t i = first; i < last; ++i) ranks_[order[i].row] = rank;
    Extent& extent = extents_[of(rank)];
    extent = {extent.to > 0 ? extent.from : tied.from, tied.to};
    if (tied.from > cut + kRounding) continue;
    cutRank_ = rank;
    cutShare_ = tied.from < cut - kRounding ? tied.shareBelow(cut) : 0;
  }
  for (int p = 0; p < kCount; ++p) {
    const Extent& extent = extents_[p];
    nearCut_[p] =
        (extent.shareBelow(cut + kWindow) - extent.shareBelow(cut - kWindow)) / (2 * kWindow);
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
