#include "core/pedigree/detours.h"

#include <numeric>

#include "core/base/parallel.h"

namespace kinscope::pedigree {
namespace {

struct Stretch {
  Stops stops;
  std::size_t pivot = 0;
  bool operator==(const Stretch&) const = default;
};

// Whether someone has only one relative of that kind.
bool leadsToOne(Bond bond, Sex sex) {
  return joinsTwins(bond) || (bond == Bond::Parent && sex != kEitherSex);
}

// Whether a person can be in several families of that kind.
bool familiesOverlap(Bond family) {
  return family == Bond::Spouse || family == Bond::Half || family == Bond::Stepsibling;
}

// From the person `first` to the person `last`.
Stretch stretchOf(const Route& route, std::size_t first, std::size_t last) {
  // Without their sexes, the short stretches of many paths are one and the same.
  constexpr std::size_t kLongestUnsexed = 4;
  Stretch stretch{{&route.stops[first], &route.stops[last] + 1}, route.pivot - first};
  for (Stop& stop : stretch.stops) {
    stop.adoptee = Adoptee::Either;
    if (last - first <= kLongestUnsexed) stop.sex = kEitherSex;
  }
  stretch.stops.front().bond = Bond::Parent;
  // Few people have two spouses, so a search from that end is over at once.
  const Bond closing = route.stops[last].bond;
  if (closing != Bond::Spouse && !needsRemarriage(closing)) return stretch;
  return {reversed(stretch.stops), last - 1 - route.pivot};
}

std::vector<Stretch> stretchesOf(const Route& route) {
  std::vector<Stretch> stretches;
  if (descends(route.family())) return stretches;  // the oldest person is one of the pair
  const Stops& stops = route.stops;
  // Walks through two sibships have neither end of the pivot in common; two couples can share one.
  const std::size_t margin = familiesOverlap(route.family()) ? 0 : 1;
  for (std::size_t first = 0; first + margin <= route.pivot; ++first) {
    for (std::size_t last = route.pivot + 1 + margin; last < stops.size(); ++last) {
      if (last > first + 1 && !leadsToOne(stops[first + 1].bond, stops[first + 1].sex) &&
          !leadsToOne(inverse(stops[last].bond), stops[last - 1].sex)) {
        stretches.push_back(stretchOf(route, first, last));
      }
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
    std::span<const Stop> steps = std::span(stretch.stops).subspan(1);
    const Bond opening = steps.front().bond;
    const bool bySibship = opening == Bond::Parent || opening == Bond::Sibling;
    if (bySibship && pedigree_.sibshipOf(start) != start) return;
    forks_.clear();
    if (opening == Bond::Sibling) {
      forks_.resize(pedigree_.sibshipSize(start));
      std::iota(forks_.begin(), forks_.end(), start);
    } else {
      pedigree_.forEach(opening, start, [&](Person next, Sex) { forks_.push_back(next); });
    }
    if (forks_.size() < 2) return;

    const bool toSibship = steps.back().bond == Bond::Sibling;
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
    noteMeetings(stretch.stops[stretch.pivot + 1].bond);
  }

  std::vector<Person> found;

 private:
  struct Arrival {
    Person end, from, to;
  };

  void noteMeetings(Bond pivot) {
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
