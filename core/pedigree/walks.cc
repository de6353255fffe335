#include "core/pedigree/walks.h"

#include <limits>

namespace kinscope::pedigree {
namespace {

// The most siblings that a walk along one of the routes can find in one step.
std::size_t mostSiblings(const Pedigree& pedigree, const std::vector<Route>& routes) {
  if (pedigree.size() == 0) return 0;
  std::size_t most = pedigree.sibshipSize(pedigree.largestSibship());
  if (std::ranges::none_of(routes, &Route::remarries)) return most;
  for (Person person = 0; person < pedigree.size(); ++person) {
    most = std::max(most, pedigree.childrenOf(person).size());
  }
  return most;
}

}  // namespace

StepBudget::StepBudget(const Pedigree& pedigree, const std::vector<Route>& routes,
                       Progress& progress)
    : progress_(progress),
      mostSteps_(std::numeric_limits<std::size_t>::max()),
      mostHeld_(10'000'000 + 2 * pedigree.size()) {
  constexpr std::size_t kLargestHumanSibship = 300;
  if (mostSiblings(pedigree, routes) > kLargestHumanSibship) {
    mostSteps_ = 100'000'000 + 50 * pedigree.size();
  }
}

void StepBudget::spend(std::size_t held) {
  progress_.check();
  if (spent_.fetch_add(kBatch, std::memory_order_relaxed) > mostSteps_ || held > mostHeld_) {
    throw TooManyWalks();
  }
}

FamilyKey familyKey(const Pedigree& pedigree, Bond pivot, Person from, Person to) {
  const auto keyOfTwo = [&](Person a, Person b) {
    return FamilyKey{pedigree.rowOf(a)} << 32U | pedigree.rowOf(b);
  };
  if (pivot == Bond::Sibling) return pedigree.rowOf(pedigree.sibshipOf(from));
  if (descends(pivot)) return pedigree.rowOf(from);
  if (joinsTwins(pivot)) return pedigree.rowOf(pedigree.birthOf(from));
  if (pivot == Bond::Spouse) {
    return pedigree.sexOf(from) == kMale ? keyOfTwo(from, to) : keyOfTwo(to, from);
  }
  if (pivot == Bond::Stepsibling) {
    const Person a = pedigree.sibshipOf(from), b = pedigree.sibshipOf(to);
    return std::min(keyOfTwo(a, b), keyOfTwo(b, a));
  }
  const bool paternal = pedigree.parentOf(from, kMale) == pedigree.parentOf(to, kMale);
  return pedigree.rowOf(pedigree.parentOf(from, paternal ? kMale : kFemale));
}

}  // namespace kinscope::pedigree
