#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

#include "core/pedigree/pedigree.h"
#include "core/pedigree/route.h"

// Walks through a pedigree one by one, for the few places where sums will not do.
namespace kinscope::pedigree {

// Unwinds a count that would take hours or fill the memory.
class TooManyWalks : public std::exception {};

// The steps that a count may take, over all threads. Only a pedigree with more siblings than human
// parents have gets a limit, since the walks through them grow with the square of their number.
class StepBudget {
 public:
  StepBudget(const Pedigree& pedigree, const std::vector<Route>& routes, Progress& progress);

  // What one task draws on.
  class Meter {
   public:
    explicit Meter(StepBudget& budget) : budget_(budget) {}
    // `held` is the number of walks that the task has in memory.
    void step(std::size_t held) {
      if (++steps_ % kBatch == 0) budget_.spend(held);
    }

   private:
    StepBudget& budget_;
    std::size_t steps_ = 0;
  };

 private:
  static constexpr std::size_t kBatch = 1U << 16;
  // Throws Cancelled or TooManyWalks.
  void spend(std::size_t held);

  Progress& progress_;
  std::size_t mostSteps_, mostHeld_;
  std::atomic<std::size_t> spent_ = 0;
};

// Extends `trail` by `stops` in every way that visits nobody twice. Calls onStep() for each step
// and onEnd() for each whole walk.
template <typename OnStep, typename OnEnd>
void extendWalk(const Pedigree& pedigree, std::span<const Stop> stops, std::vector<Person>& trail,
                const OnStep& onStep, const OnEnd& onEnd) {
  if (stops.empty()) return onEnd();
  pedigree.forEach(stops.front().bond, trail.back(), [&](Person next, Sex sex) {
    onStep();
    if (!stops.front().admits(sex, pedigree.isAdopted(next))) return;
    if (std::find(trail.begin(), trail.end(), next) != trail.end()) return;
    trail.push_back(next);
    extendWalk(pedigree, stops.subspan(1), trail, onStep, onEnd);
    trail.pop_back();
  });
}

// Names a family of one kind, and orders the families as their people's rows do.
using FamilyKey = std::uint64_t;
// The family in which `pivot` leads from one person to the other: a sibship, a pair of twins, the
// common parent of half-siblings, the two sibships of step-siblings, a couple or an ancestor.
FamilyKey familyKey(const Pedigree& pedigree, Bond pivot, Person from, Person to);

}  // namespace kinscope::pedigree
