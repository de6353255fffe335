#include "core/pedigree/pair_counter.h"

#include <map>
#include <utility>

#include "core/base/parallel.h"
#include "core/pedigree/detours.h"
#include "core/pedigree/family_pairs.h"

namespace kinscope::pedigree {
namespace {

struct BlockCount {
  PairSums sums;
  double pairs = 0, families = 0;
};

// Calls count() for each family of that kind whose first member, or husband, is `person`.
template <typename Count>
void visitFamilies(const Pedigree& pedigree, Relation kind, Person person, FamilyPairs& family,
                   const Count& count) {
  if (kind == Relation::Spouse) {
    if (pedigree.sexOf(person) != kMale) return;
    return pedigree.forEach(kind, person, [&](Person wife, Sex) {
      family.open();
      family.add(person, kind);
      family.add(wife, kind);
      count();
    });
  }
  if (kind == Relation::Sibling && pedigree.sibshipOf(person) != person) return;
  bool opened = false;
  pedigree.forEach(kind, person, [&](Person other, Sex) {
    if (!std::exchange(opened, true)) {
      family.open();
      family.add(person, kind == Relation::Child ? Relation::Parent : kind);
    }
    family.add(other, kind);
  });
  if (opened) count();
}

// As [block][route], for routes with one kind of family.
std::vector<std::vector<BlockCount>> countRoutes(const Pedigree& pedigree,
                                                 std::span<const double> outcomes,
                                                 const std::vector<Route>& routes,
                                                 Weighting weighting, Progress& progress) {
  StepBudget budget(pedigree, progress);
  FamilyPairs::Plan plan{pedigree, outcomes, routes, HalfMatcher(routes),
                         peopleOnDetours(pedigree, routes, budget)};
  for (const Route& route : routes) plan.allowsDetours.push_back(allowsDetours(route));

  std::vector<std::vector<BlockCount>> blocks(pedigree.blocks());
  parallelFor(blocks.size(), [&](std::size_t block) {
    std::vector<BlockCount> counts(routes.size());
    FamilyPairs family(plan, budget);
    const auto count = [&] {
      family.close();
      family.forEachRoute([&](std::size_t route) {
        const PairSums sums = family.sumsOf(route);
        if (sums.count == 0) return;
        counts[route].sums.add(sums, weighting == Weighting::Families ? 1 / sums.count : 1);
        counts[route].pairs += sums.count;
        ++counts[route].families;
      });
    };
    const Person first = pedigree.blockStart(block), end = pedigree.blockStart(block + 1);
    for (Person person = first; person < end; ++person) {
      constexpr Person kAhead = 8;
      for (const Relation relation : {Relation::Child, Relation::Spouse}) {
        pedigree.forEach(relation, std::min(person + kAhead, end - 1), [&](Person soon, Sex) {
          pedigree.prefetch(soon);
          __builtin_prefetch(&outcomes[soon]);
        });
      }
      visitFamilies(pedigree, routes.front().family(), person, family, count);
    }
    blocks[block] = std::move(counts);
    progress.advance(end - first);
  });
  return blocks;
}

}  // namespace

PairCounts countPairs(const Pedigree& pedigree, std::span<const double> outcomes,
                      const std::vector<kinship::Path>& paths, Weighting weighting,
                      Progress& progress) {
  PairCounts result{std::vector<PairTally>(paths.size(), {.counted = false}),
                    {pedigree.blocks(), std::vector<PairSums>(paths.size())}};
  const auto countTogether = [&](const std::vector<std::size_t>& chosen) {
    std::vector<Route> routes;
    routes.reserve(chosen.size());
    for (const std::size_t path : chosen) routes.emplace_back(paths[path]);
    const auto blocks = countRoutes(pedigree, outcomes, routes, weighting, progress);
    for (std::size_t route = 0; route < routes.size(); ++route) {
      const std::size_t path = chosen[route];
      PairTally& tally = result.tallies[path] = {};
      for (std::size_t block = 0; block < blocks.size(); ++block) {
        result.sums[block][path] = blocks[block][route].sums;
        tally.pairs += static_cast<std::uint64_t>(blocks[block][route].pairs);
        tally.families += static_cast<std::uint64_t>(blocks[block][route].families);
      }
      if (paths[path] == paths[path].reversed()) tally.pairs /= 2;
    }
  };

  std::map<Relation, std::vector<std::size_t>> byFamily;
  for (std::size_t i = 0; i < paths.size(); ++i) byFamily[Route(paths[i]).family()].push_back(i);
  progress.begin("Counting pairs of relatives", byFamily.size() * pedigree.size());
  for (auto& entry : byFamily) {
    std::vector<std::size_t>& chosen = entry.second;
    while (!chosen.empty()) {
      try {
        countTogether(chosen);
        break;
      } catch (const TooManyWalks&) {
        // Kinships with fewer marriages, and then those with fewer steps, may be within reach.
        const auto difficulty = [&](std::size_t path) {
          return std::pair(paths[path].count(Relation::Spouse), paths[path].steps.size());
        };
        auto hardest = difficulty(chosen.front());
        for (const std::size_t path : chosen) hardest = std::max(hardest, difficulty(path));
        std::erase_if(chosen, [&](std::size_t path) { return difficulty(path) == hardest; });
      }
    }
  }
  return result;
}

}  // namespace kinscope::pedigree
