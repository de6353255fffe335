#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

#include "core/pedigree/pedigree.h"

// Walks through a pedigree one by one, for the few places where sums will not do.
namespace kinscope::pedigree {

// Unwinds a count that would take hours or fill the memory.
class TooManyWalks : public std::exception {};

// The steps that a count may take, over all threads. Only a pedigree with a sibship that no human
// parents have gets a limit, since the walks through it grow with the square of its size.
class StepBudget {
 public:
  StepBudget(const Pedigree& pedigree, Progress& progress);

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

// Extends `trail` by `steps` in every way that visits nobody twice. Calls onStep() for each step
// and onEnd() for each whole walk.
template <typename OnStep, typename OnEnd>
void extendWalk(const Pedigree& pedigree, std::span<const kinship::Step> steps,
                std::vector<Person>& trail, const OnStep& onStep, const OnEnd& onEnd) {
  if (steps.empty()) return onEnd();
  pedigree.forEach(steps.front().relation, trail.back(), [&](Person next, Sex sex) {
    onStep();
    if (!admits(steps.front().sex, sex)) return;
    if (std::find(trail.begin(), trail.end(), next) != trail.end()) return;
    trail.push_back(next);
    extendWalk(pedigree, steps.subspan(1), trail, onStep, onEnd);
    trail.pop_back();
  });
}

// Names a family of one kind, and orders the families as their people's rows do.
using FamilyKey = std::uint64_t;
// The family in which `pivot` leads from one person to the other.
FamilyKey familyKey(const Pedigree& pedigree, Relation pivot, Person from, Person to);

}  // namespace kinscope::pedigree
