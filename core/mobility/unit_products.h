#pragma once

#include <array>
#include <vector>

#include "core/mobility/sorted_sample.h"

namespace kinscope {

// The number of pairs a <= b among `count` variables. Their order is 00, 01, 11, 02, 12, 22.
constexpr Index pairCount(Index count) { return count * (count + 1) / 2; }

// A row's score is a sum of its w v[a] v[b], each times a factor that depends on its place, where
// v[a] is an instrument and a <= b. These are the scored pairs. The first is the constant's own.
struct ScoredPair {
  Index a = 0, b = 0;
};
inline std::vector<ScoredPair> scoredPairs(const SortedSample& sample) {
  std::vector<ScoredPair> pairs;
  for (Index b = 0; b < sample.variables(); ++b) {
    for (Index a = 0; a <= b && a < sample.instruments; ++a) pairs.push_back({a, b});
  }
  return pairs;
}

// A number for each of a few places along the `by` variable, which are worked on together.
inline constexpr std::size_t kAtoms = 9;
using PerAtom = std::array<double, kAtoms>;

}  // namespace kinscope
