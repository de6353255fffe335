#pragma once

#include <array>

#include "core/data/term.h"

namespace kinscope {

enum class PlaceMeasure { RankSlope, UpwardRank, BottomToTop };
inline constexpr std::array kPlaceMeasures = {PlaceMeasure::RankSlope, PlaceMeasure::UpwardRank,
                                              PlaceMeasure::BottomToTop};

// The parent's rank at which the upward rank is read, and the ranks that part the fifths.
inline constexpr double kUpwardFrom = 25, kBottomEnds = 20, kTopStarts = 80;

template <typename T>
struct PerMeasure {
  std::array<T, kPlaceMeasures.size()> all{};

  T& operator[](PlaceMeasure measure) { return all[static_cast<int>(measure)]; }
  const T& operator[](PlaceMeasure measure) const { return all[static_cast<int>(measure)]; }
};

inline TermName nameOf(PlaceMeasure measure) {
  return PerMeasure<TermName>{{{{"rank_slope", "Rank-rank slope"},
                                {"upward_rank", "Child’s rank, parent at 25"},
                                {"bottom_to_top", "Share from bottom to top fifth"}}}}[measure];
}

}  // namespace kinscope
