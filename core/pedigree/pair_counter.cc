#include "core/pedigree/pair_counter.h"

#include <map>
#include <utility>

#include "core/base/parallel.h"
#include "core/pedigree/detours.h"
#include "core/pedigree/families.h"

namespace kinscope::pedigree {
namespace {

struct BlockCount {
  PairSums sums;
  double pairs = 0, families = 0;
};

// As [block][route], for routes with one kind of family.
std::vector<std::vector<BlockCount>> countRoutes(const PairRequest& request,
                                                 const std::vector<Route>& routes,
                                                 Progress& progress) {
  const Pedigree& pedigree = *request.pedigree;
  StepBudget budget(pedigree, routes, progress);
  FamilyPairs::Plan plan{pedigree, request.people, routes, HalfMatcher(routes),
                         peopleOnDetours(pedigree, routes, budget)};
  for (const Route& route : routes) plan.allowsDetours.push_back(allowsDetours(route));
  const Bond kind = routes.front().family();
  // Other families are few, and for most people there is nothing to fetch.
  const bool common = kind == Bond::Child || kind == Bond::Sibling || kind == Bond::Spouse;

  std::vector<std::vector<BlockCount>> blocks(pedigree.blocks());
  parallelFor(blocks.size(), [&](std::size_t block) {
    std::vector<BlockCount> counts(routes.size());
    FamilyPairs family(plan, budget);
    const auto count = [&] {
      family.close();
      family.forEachRoute([&](std::size_t route) {
        const PairSums sums = family.sumsOf(route);
        if (sums.count == 0) return;
        counts[route].sums.add(sums, request.weighting == Weighting::Families ? 1 / sums.count : 1);
        counts[route].pairs += sums.count;
        ++counts[route].families;
      });
    };
    const Person first = pedigree.blockStart(block), end = pedigree.blockStart(block + 1);
    for (Person person = first; person < end; ++person) {
      constexpr Person kAhead = 8;
      if (common) {
        for (const Bond bond : {Bond::Child, Bond::Spouse}) {
          pedigree.forEach(bond, std::min(person + kAhead, end - 1), [&](Person soon, Sex) {
            pedigree.prefetch(soon);
            prefetch(&request.people.outcomes[soon]);
          });
        }
      }
      visitFamilies(pedigree, kind, person, family, count);
    }
    blocks[block] = std::move(counts);
    progress.advance(end - first);
  });
  return blocks;
}

}  // namespace

PairCounts countPairs(const PairRequest& request, Progress& progress) {
  const std::vector<Route>& all = request.routes;
  PairCounts result{std::vector<PairTally>(all.size(), {.counted = false}),
                    {request.pedigree->blocks(), std::vector<PairSums>(all.size())}};
  const auto countTogether = [&](const std::vector<std::size_t>& chosen) {
    std::vector<Route> routes;
    routes.reserve(chosen.size());
    for (const std::size_t route : chosen) routes.push_back(all[route]);
    const auto blocks = countRoutes(request, routes, progress);
    for (std::size_t i = 0; i < routes.size(); ++i) {
      PairTally& tally = result.tallies[chosen[i]] = {};
      for (std::size_t block = 0; block < blocks.size(); ++block) {
        result.sums[block][chosen[i]] = blocks[block][i].sums;
        tally.pairs += static_cast<std::uint64_t>(blocks[block][i].pairs);
        tally.families += static_cast<std::uint64_t>(blocks[block][i].families);
      }
      if (routes[i].ownReverse) tally.pairs /= 2;
    }
  };

  std::map<Bond, std::vector<std::size_t>> byFamily;
  for (std::size_t i = 0; i < all.size(); ++i) byFamily[all[i].family()].push_back(i);
  progress.begin("Counting pairs of relatives", byFamily.size() * request.pedigree->size());
  for (auto& entry : byFamily) {
    std::vector<std::size_t>& chosen = entry.second;
    while (!chosen.empty()) {
      try {
        countTogether(chosen);
        break;
      } catch (const TooManyWalks&) {
        // Kinships with fewer marriages, and then those with fewer steps, may be within reach.
        const auto difficulty = [&](std::size_t route) {
          return std::pair(all[route].count(Bond::Spouse), all[route].stops.size());
        };
        auto hardest = difficulty(chosen.front());
        for (const std::size_t route : chosen) hardest = std::max(hardest, difficulty(route));
        std::erase_if(chosen, [&](std::size_t route) { return difficulty(route) == hardest; });
      }
    }
  }
  return result;
}

}  // namespace kinscope::pedigree
