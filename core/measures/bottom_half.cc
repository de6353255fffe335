#include "core/measures/bottom_half.h"

#include <algorithm>

namespace kinscope {
namespace {

// Gives neighbours whose means are out of order their common mean, until none is.
void poolReversals(std::vector<ParentLevel>& levels) {
  struct Pool {
    std::size_t first;
    double weight, mean;
  };
  std::vector<Pool> pools;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    if (levels[k].weight == 0) continue;
    Pool pool{k, levels[k].weight, levels[k].mean};
    for (; !pools.empty() && pools.back().mean > pool.mean; pools.pop_back()) {
      const Pool& below = pools.back();
      const double weight = below.weight + pool.weight;
      pool = {below.first, weight, (below.weight * below.mean + pool.weight * pool.mean) / weight};
    }
    pools.push_back(pool);
    for (std::size_t j = pool.first; j <= k; ++j) levels[j].mean = pool.mean;
  }
}

double slopeIn(std::vector<ParentLevel> levels, std::size_t level, double ParentLevel::*part,
               BottomHalf::End end) {
  double& moved = levels[level].*part;
  const double step = 1e-5 * (part == &ParentLevel::mean ? 1 : moved);
  moved += step;
  const double above = bottomHalfBounds(levels).*end;
  moved -= 2 * step;
  return (above - bottomHalfBounds(levels).*end) / (2 * step);
}

}  // namespace

Interval bottomHalfBounds(std::vector<ParentLevel> levels) {
  poolReversals(levels);
  // What each level's mean can be. One with no children lies between its neighbours, and the last
  // entry stands above them all.
  std::vector<Interval> means(levels.size() + 1, {0, 100});
  double half = 0;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    half += levels[k].width / 2;
    means[k].low = levels[k].weight > 0 ? levels[k].mean : k > 0 ? means[k - 1].low : 0;
  }
  for (std::size_t k = levels.size(); k-- > 0;) {
    means[k].high = levels[k].weight > 0 ? levels[k].mean : means[k + 1].high;
  }
  Interval sums{0, 0};
  double inside = half;
  std::size_t k = 0;
  for (; k + 1 < levels.size() && levels[k].width < inside; ++k) {
    sums = {sums.low + levels[k].width * means[k].low, sums.high + levels[k].width * means[k].high};
    inside -= levels[k].width;
  }
  // The part of the median's level that is inside does no worse than the level below, and the rest
  // of it no better than the level above.
  const double outside = levels[k].width - inside;
  const double least = std::max(inside * (k > 0 ? means[k - 1].low : 0),
                                levels[k].width * means[k].low - outside * means[k + 1].high);
  return {(sums.low + least) / half, (sums.high + inside * means[k].high) / half};
}

BottomHalf::BottomHalf(const RankedPairs& pairs, std::size_t group) : pairs_(pairs), group_(group) {
  if (!pairs.hasCoarseParents()) return;
  const std::vector<RankSpan>& spans = pairs.parent().ranking.spans();
  std::vector<double> weights(spans.size()), sums(spans.size());
  for (const Row row : pairs.rows(group)) {
    weights[pairs_.parent().ranking.stepOf(row)] += pairs.sampling().weight(row);
    sums[pairs_.parent().ranking.stepOf(row)] +=
        pairs.sampling().weight(row) * pairs.child().ranks[row];
  }
  for (std::size_t k = 0; k < spans.size(); ++k) {
    if (spans[k].from == 0) ladders_.push_back({k});
    ladders_.back().levels.push_back(
        {spans[k].to - spans[k].from, weights[k], weights[k] > 0 ? sums[k] / weights[k] : 0});
    ladders_.back().weight += weights[k];
    weight_ += weights[k];
  }
  std::erase_if(ladders_, [](const Ladder& ladder) { return ladder.weight == 0; });
  bounds_ = {0, 0};
  for (const Ladder& ladder : ladders_) {
    const auto [low, high] = bottomHalfBounds(ladder.levels);
    bounds_.low += low * ladder.weight / weight_;
    bounds_.high += high * ladder.weight / weight_;
  }
}

RowInfluence BottomHalf::influence(End end) const {
  // The derivatives in a level's width, its children's weight, and each one's weighted rank.
  struct Slopes {
    double width = 0, weight = 0, rank = 0;
  };
  std::vector<Slopes> slopes(pairs_.parent().ranking.spans().size());
  for (const auto& [first, levels, weight] : ladders_) {
    const double share = weight / weight_;
    const double gap = (bottomHalfBounds(levels).*end - bounds_.*end) / weight_;
    for (std::size_t k = 0; k < levels.size(); ++k) {
      Slopes& own = slopes[first + k];
      if (levels[k].width > 0) own.width = share * slopeIn(levels, k, &ParentLevel::width, end);
      if (levels[k].weight == 0) continue;
      own.rank = share * slopeIn(levels, k, &ParentLevel::mean, end) / levels[k].weight;
      own.weight =
          gap + share * slopeIn(levels, k, &ParentLevel::weight, end) - own.rank * levels[k].mean;
    }
  }
  RowInfluence influence(pairs_.sampling().rows);
  for (Row row = 0; row < influence.size(); ++row) {
    influence[row] = slopes[pairs_.parent().ranking.stepOf(row)].width /
                     pairs_.cohorts()[pairs_.cohortOf(row)].weight;
  }
  std::vector<double> byRank;
  for (const Row row : pairs_.rows(group_)) {
    const Slopes& own = slopes[pairs_.parent().ranking.stepOf(row)];
    influence[row] += own.weight + own.rank * pairs_.child().ranks[row];
    byRank.push_back(pairs_.sampling().weight(row) * own.rank);
  }
  pairs_.child().ranking.addInfluence(influence, pairs_.rows(group_), byRank,
                                      pairs_.problem().ties);
  return influence;
}

}  // namespace kinscope
