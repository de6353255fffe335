#include "core/pedigree/marriages.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/pedigree/mating.h"

namespace kinscope::pedigree {
namespace {

std::vector<Couple> pairOff(BySex<std::vector<Suitor>> suitors, const Genealogy& people,
                            int dimensions, Random& random) {
  std::vector<Suitor>&men = suitors[kMale], &women = suitors[kFemale];
  const std::size_t count = std::min(men.size(), women.size());
  for (std::vector<Suitor>& side : suitors) {
    for (; side.size() > count; side.pop_back()) side[random.below(side.size())] = side.back();
  }
  alignByPlace(men, women, dimensions);

  const auto siblings = [&](std::size_t i) {
    return std::ranges::any_of(people.parent, [&](const std::vector<Person>& parents) {
      const Person his = parents[men[i].person];
      return his != kNobody && his == parents[women[i].person];
    });
  };
  std::vector<Couple> couples;
  for (std::size_t i = 0; i < count; ++i) {
    if (siblings(i) && i + 1 < count) std::swap(women[i], women[i + 1]);
    if (!siblings(i)) couples.push_back({men[i].person, women[i].person});
  }
  // In the order of their places, the rows would be sorted by the parents' outcome.
  random.shuffle(std::span(couples));
  return couples;
}

}  // namespace

Marriages marry(const Genealogy& people, std::span<const Traits> traits,
                const Inheritance& inheritance, double remarriage, Random& random) {
  const auto first = static_cast<Person>(people.size() - traits.size());
  const auto match = [&](const std::vector<Person>& seeking) {
    BySex<std::vector<Suitor>> suitors;
    for (const Person person : seeking) {
      const Sex sex = people.sex[person];
      suitors[sex].push_back({inheritance.placeOf(sex, traits[person - first], random), person});
    }
    return pairOff(std::move(suitors), people, inheritance.dimensions(), random);
  };
  std::vector<Person> seeking(traits.size());
  std::iota(seeking.begin(), seeking.end(), first);
  Marriages marriages{match(seeking)};
  if (remarriage == 0) return marriages;

  seeking.clear();
  std::map<Person, std::size_t> firstMarriage;
  for (std::size_t i = 0; i < marriages.couples.size(); ++i) {
    if (!random.chance(remarriage)) continue;
    seeking.push_back(marriages.couples[i][random.chance(0.5) ? kMale : kFemale]);
    firstMarriage[seeking.back()] = i;
  }
  for (const Couple& couple : match(seeking)) {
    marriages.remarriages.push_back(
        {marriages.couples.size(), {firstMarriage[couple[kMale]], firstMarriage[couple[kFemale]]}});
    marriages.couples.push_back(couple);
  }
  return marriages;
}

}  // namespace kinscope::pedigree
