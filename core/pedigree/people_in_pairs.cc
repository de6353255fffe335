#include "core/pedigree/people_in_pairs.h"

#include "core/base/parallel.h"
#include "core/pedigree/walks.h"

namespace kinscope::pedigree {
namespace {

std::size_t peopleOnRoute(const PairRequest& request, const Route& route, StepBudget& budget) {
  constexpr std::size_t kEnough = 1000;
  const Pedigree& pedigree = *request.pedigree;
  StepBudget::Meter meter(budget);
  std::vector<bool> seen(pedigree.size());
  std::size_t people = 0;
  std::vector<Person> trail;
  const auto onStep = [&] { meter.step(0); };
  const auto onEnd = [&] {
    if (!request.people.canEnd(trail.back(), route.younger[1])) return;
    for (const Person end : {trail.front(), trail.back()}) {
      if (!seen[end]) ++people;
      seen[end] = true;
    }
  };
  try {
    for (Person start = 0; start < pedigree.size() && people < kEnough; ++start) {
      if (!route.stops.front().admits(pedigree.sexOf(start), pedigree.isAdopted(start)) ||
          !request.people.canEnd(start, route.younger[0])) {
        continue;
      }
      trail.assign(1, start);
      extendWalk(pedigree, std::span(route.stops).subspan(1), trail, onStep, onEnd);
    }
  } catch (const TooManyWalks&) {
    return people;
  }
  return people;
}

}  // namespace

std::vector<std::size_t> peopleInPairs(const PairRequest& request,
                                       const std::vector<PairTally>& tallies, Progress& progress) {
  StepBudget budget(*request.pedigree, request.routes, progress);
  std::vector<std::size_t> people(request.routes.size());
  parallelFor(people.size(), [&](std::size_t route) {
    if (tallies[route].pairs > 0)
      people[route] = peopleOnRoute(request, request.routes[route], budget);
  });
  return people;
}

}  // namespace kinscope::pedigree
