#pragma once

#include <span>
#include <vector>

#include "core/pedigree/pair_sums.h"
#include "core/pedigree/pedigree.h"

// The pairs of any kinship, summed without being listed. A walk never visits a person twice, the
// people on the way need no outcome, and an ordered pair that two walks reach counts once.
namespace kinscope::pedigree {

// What has the same weight in the sums.
enum class Weighting { Pairs, Families };

struct PairTally {
  // If a path is its own reverse, a pair enters the sums in both orders, but counts once.
  std::uint64_t pairs = 0;
  std::uint64_t families = 0;  // with a pair; route.h defines them
  // False if the walks are too many to follow, as they are through a sibship of thousands who
  // marry.
  bool counted = true;
};

struct PairCounts {
  std::vector<PairTally> tallies;           // by path
  std::vector<std::vector<PairSums>> sums;  // by block, then by path
};

// `outcomes` has one, or a missing value, for each person of the pedigree.
PairCounts countPairs(const Pedigree& pedigree, std::span<const double> outcomes,
                      const std::vector<kinship::Path>& paths, Weighting weighting,
                      Progress& progress);

}  // namespace kinscope::pedigree
