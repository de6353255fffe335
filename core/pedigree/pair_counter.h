#pragma once

#include <memory>
#include <vector>

#include "core/base/shared_array.h"
#include "core/pedigree/pair_sums.h"
#include "core/pedigree/pedigree.h"
#include "core/pedigree/route.h"

// The pairs of any kinship, summed without being listed. A walk never visits a person twice, the
// people on the way need no outcome, and an ordered pair that two walks reach counts once.
namespace kinscope::pedigree {

// What has the same weight in the sums.
enum class Weighting { Pairs, Families };

// By person of a pedigree.
struct CountedPeople {
  SharedArray<double> outcomes;  // missing for those who only link others
  // Who may be of a pair's younger generation, as both are if it has only one. Empty if all may.
  std::vector<bool> young;

  bool isYoung(Person person) const { return young.empty() || young[person]; }
  bool canEnd(Person person, bool younger) const {
    return !isMissing(outcomes[person]) && (!younger || isYoung(person));
  }
};

struct PairRequest {
  std::shared_ptr<const Pedigree> pedigree;
  CountedPeople people;
  std::vector<Route> routes;
  Weighting weighting = Weighting::Pairs;
};

struct PairTally {
  // If a path is its own reverse, a pair enters the sums in both orders, but counts once.
  std::uint64_t pairs = 0;
  std::uint64_t families = 0;  // with a pair; route.h defines them
  // False if the walks are too many to follow, as they are through a sibship of thousands who
  // marry.
  bool counted = true;
};

struct PairCounts {
  std::vector<PairTally> tallies;           // by route
  std::vector<std::vector<PairSums>> sums;  // by block, then by route
};

PairCounts countPairs(const PairRequest& request, Progress& progress);

}  // namespace kinscope::pedigree
