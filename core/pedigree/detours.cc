#include "core/pedigree/detours.h"

#include "core/base/parallel.h"

namespace kinscope::pedigree {
namespace {

using kinship::Path;
using kinship::Step;

struct Stretch {
  Path path;
  std::size_t pivot = 0;
  bool operator==(const Stretch&) const = default;
};

std::vector<Stretch> stretchesOf(const Route& route) {
  // Without their sexes, the short stretches of many paths are one and the same.
  constexpr std::size_t kLongestUnsexed = 4;
  std::vector<Stretch> stretches;
  if (route.family() == Relation::Child) return stretches;  // the oldest person is one of the pair
  const std::vector<Step>& steps = route.path.steps;
  const auto leadsToOne = [&](std::size_t i, Relation relation, std::size_t parent) {
    return steps[i].relation == relation && route.path.sexOf(parent) != kEitherSex;
  };
  // Walks through two sibships have neither end of the pivot in common; two couples can share one.
  const std::size_t margin = route.family() == Relation::Sibling ? 1 : 0;
  for (std::size_t first = 0; first + margin <= route.pivot; ++first) {
    for (std::size_t last = route.pivot + margin; last < steps.size(); ++last) {
      if (last == first || leadsToOne(first, Relation::Parent, first + 1) ||
          leadsToOne(last, Relation::Child, last)) {
        continue;
      }
      Stretch stretch{{route.path.sexOf(first), {&steps[first], &steps[last] + 1}},
                      route.pivot - first};
      if (last - first < kLongestUnsexed) stretch.path = stretch.path.withSex(kEitherSex);
      // Few people have two spouses, so a search from that end is over at once.
      if (steps[last].relation == Relation::Spouse) {
        stretch = {stretch.path.reversed(), last - route.pivot};
      }
      stretches.push_back(std::move(stretch));
    }
  }
  return stretches;
}

class DetourSearch {
 public:
  DetourSearch(const Pedigree& pedigree, StepBudget& budget)
      : pedigree_(pedigree), meter_(budget) {}

  // Siblings have the same parents and siblings, so a stretch that starts with either is searched
  // once for all of them; and one that ends with a sibling need only reach the sibship.
  void from(Person start, const Stretch& stretch) {
    std::span<const Step> steps = stretch.path.steps;
    const Relation opening = steps.front().relation;
    const bool bySibship = opening == Relation::Parent || opening == Relation::Sibling;
    if (bySibship && pedigree_.sibshipOf(start) != start) return;
    forks_.clear();
    if (opening == Relation::Sibling) forks_.push_back(start);
    pedigree_.forEach(opening, start, [&](Person next, Sex) { forks_.push_back(next); });
    if (forks_.size() < 2) return;

    const bool toSibship = steps.back().relation == Relation::Sibling;
    steps = steps.subspan(1, steps.size() - (toSibship ? 2 : 1));
    arrivals_.clear();
    const auto onStep = [&] { meter_.step(arrivals_.size()); };
    const auto onEnd = [&] {
      arrivals_.push_back({toSibship ? pedigree_.sibshipOf(trail_.back()) : trail_.back(),
                           trail_[stretch.pivot], trail_[stretch.pivot + 1]});
    };
    for (const Person fork : forks_) {
      trail_ = {bySibship ? kNobody : start, fork};
      extendWalk(pedigree_, steps, trail_, onStep, onEnd);
    }
    noteMeetings(stretch.path.steps[stretch.pivot].relation);
  }

  std::vector<Person> found;

 private:
  struct Arrival {
    Person end, from, to;
  };

  void noteMeetings(Relation pivot) {
    std::sort(arrivals_.begin(), arrivals_.end(),
              [](const Arrival& a, const Arrival& b) { return a.end < b.end; });
    const auto familyOf = [&](const Arrival& a) {
      return familyKey(pedigree_, pivot, a.from, a.to);
    };
    for (auto first = arrivals_.begin(), last = first; first != arrivals_.end(); first = last) {
      bool several = false;
      for (++last; last != arrivals_.end() && last->end == first->end; ++last) {
        several = several || familyOf(*last) != familyOf(*first);
      }
      for (auto each = first; several && each != last; ++each) {
        found.insert(found.end(), {each->from, each->to});
      }
    }
    if (found.size() > tidyAt_) {
      std::sort(found.begin(), found.end());
      found.erase(std::unique(found.begin(), found.end()), found.end());
      tidyAt_ = std::max(tidyAt_, 2 * found.size());
    }
  }

  const Pedigree& pedigree_;
  StepBudget::Meter meter_;
  std::vector<Person> forks_, trail_;
  std::vector<Arrival> arrivals_;
  std::size_t tidyAt_ = 1U << 16;
};

}  // namespace

bool allowsDetours(const Route& route) { return !stretchesOf(route).empty(); }

std::vector<bool> peopleOnDetours(const Pedigree& pedigree, const std::vector<Route>& routes,
                                  StepBudget& budget) {
  std::vector<Stretch> stretches;
  for (const Route& route : routes) {
    for (Stretch& stretch : stretchesOf(route)) {
      if (std::find(stretches.begin(), stretches.end(), stretch) != stretches.end()) continue;
      stretches.push_back(std::move(stretch));
    }
  }
  std::vector<bool> onDetour(pedigree.size());
  std::mutex mutex;
  parallelFor(pedigree.blocks(), [&](std::size_t block) {
    DetourSearch search(pedigree, budget);
    for (const Stretch& stretch : stretches) {
      for (Person start = pedigree.blockStart(block); start < pedigree.blockStart(block + 1);
           ++start) {
        search.from(start, stretch);
      }
    }
    const std::lock_guard lock(mutex);
    for (const Person person : search.found) onDetour[person] = true;
  });
  return onDetour;
}

}  // namespace kinscope::pedigree
