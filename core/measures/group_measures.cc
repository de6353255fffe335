#include "core/measures/group_measures.h"

#include <cmath>

#include "core/base/large_array.h"

namespace kinscope {

StatusScale scaleOf(MobilityMeasure measure) {
  using enum MobilityMeasure;
  const bool levels = measure == Slope || measure == Correlation || measure == ExpectedElasticity ||
                      measure == AboveParents;
  return levels ? StatusScale::Levels : StatusScale::Ranks;
}

GroupMeasures::GroupMeasures(const RankedPairs& pairs, std::size_t group)
    : pairs_(pairs),
      levels_(pairs.line(group, StatusScale::Levels)),
      ranks_(pairs.line(group, StatusScale::Ranks)),
      expected_(pairs, group),
      bottomHalf_(pairs, group),
      transitions_(pairs, group),
      values_(Vector::Constant(kFirstOfMatrix + transitions_.values().size(), kMissing)) {
  using enum MobilityMeasure;
  const auto exists = [](const MobilityLine& line) {
    return line.rows().size() >= 3 && std::isfinite(line.slope());
  };
  if (exists(levels_)) {
    values_[placeOf(Slope)] = levels_.slope();
    values_[placeOf(Correlation)] = levels_.correlation();
  }
  if (exists(ranks_)) {
    values_[placeOf(RankSlope)] = ranks_.slope();
    values_[placeOf(Upward)] = ranks_.heightAt(kLowParent);
  }
  double above = 0;
  for (const Row row : ranks_.rows()) {
    weight_ += pairs.sampling().weight(row);
    above += isAboveParent(row) ? pairs.sampling().weight(row) : 0;
  }
  values_[placeOf(ExpectedElasticity)] = expected_.slope();
  values_[placeOf(AboveParents)] = above / weight_;
  values_[placeOf(LowerBound)] = bottomHalf_.bounds().low;
  values_[placeOf(UpperBound)] = bottomHalf_.bounds().high;
  values_.tail(transitions_.values().size()) = transitions_.values();
}

std::span<const Row> GroupMeasures::rowsOf(Index place) const {
  using enum MobilityMeasure;
  if (place == placeOf(ExpectedElasticity)) return expected_.rows();
  return (place == placeOf(Slope) || place == placeOf(Correlation) ? levels_ : ranks_).rows();
}

Vector GroupMeasures::influenceOn(Index place) const {
  const Sampling& sampling = pairs_.sampling();
  if (isMissing(values_[place])) return Vector::Zero(static_cast<Index>(sampling.rows));
  if (place >= kFirstOfMatrix) return matrixInfluence(place);
  const RowInfluence influence = unweightedInfluence(static_cast<MobilityMeasure>(place));
  auto weighted = largeDense<Vector>(std::ssize(influence));
  for (Index row = 0; row < weighted.size(); ++row) {
    weighted[row] = sampling.weight(row) * influence[row];
  }
  return weighted;
}

RowInfluence GroupMeasures::unweightedInfluence(MobilityMeasure measure) const {
  using enum MobilityMeasure;
  if (measure == Slope || measure == RankSlope) return line(scaleOf(measure)).slopeInfluence();
  if (measure == Correlation) return levels_.correlationInfluence();
  if (measure == Upward) return ranks_.heightInfluence(kLowParent);
  if (measure == ExpectedElasticity) return expected_.influence();
  if (measure != AboveParents) {
    return bottomHalf_.influence(measure == LowerBound ? &Interval::low : &Interval::high);
  }
  RowInfluence influence = largeArray<double>(pairs_.sampling().rows);
  for (const Row row : ranks_.rows()) {
    influence[row] = ((isAboveParent(row) ? 1 : 0) - values_[placeOf(AboveParents)]) / weight_;
  }
  return influence;
}

Vector GroupMeasures::matrixInfluence(Index place) const {
  Vector influence(static_cast<Index>(pairs_.sampling().rows));
  const auto take = [&](std::size_t, std::size_t first, const Eigen::Ref<const Matrix>& block) {
    influence.segment(static_cast<Index>(first), block.rows()) = block.col(place - kFirstOfMatrix);
  };
  Progress unwatched;
  UnitTotals(pairs_.sampling().rows, std::nullopt, 64)
      .visit(transitions_.scores(), take, unwatched);
  return influence;
}

}  // namespace kinscope
