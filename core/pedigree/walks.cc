#include "core/pedigree/walks.h"

#include <limits>

namespace kinscope::pedigree {

StepBudget::StepBudget(const Pedigree& pedigree, Progress& progress)
    : progress_(progress),
      mostSteps_(std::numeric_limits<std::size_t>::max()),
      mostHeld_(10'000'000 + 2 * pedigree.size()) {
  constexpr std::size_t kLargestHumanSibship = 300;
  if (pedigree.size() > 0 &&
      pedigree.sibshipSize(pedigree.largestSibship()) > kLargestHumanSibship) {
    mostSteps_ = 100'000'000 + 50 * pedigree.size();
  }
}

void StepBudget::spend(std::size_t held) {
  progress_.check();
  if (spent_.fetch_add(kBatch, std::memory_order_relaxed) > mostSteps_ || held > mostHeld_) {
    throw TooManyWalks();
  }
}

FamilyKey familyKey(const Pedigree& pedigree, Relation pivot, Person from, Person to) {
  if (pivot == Relation::Sibling) return pedigree.rowOf(pedigree.sibshipOf(from));
  if (pivot == Relation::Child) return pedigree.rowOf(from);
  if (pedigree.sexOf(from) == kFemale) std::swap(from, to);
  return FamilyKey{pedigree.rowOf(from)} << 32U | pedigree.rowOf(to);
}

}  // namespace kinscope::pedigree
