#pragma once

#include "core/pedigree/correlations.h"
#include "core/pedigree/outcomes.h"

// Small pedigrees in which everything happens, and paths through them.
namespace kinscope::pedigree {

struct TestPeople {
  Genealogy genealogy;
  std::vector<double> outcome;
  std::vector<double> birthYear;  // if there are any, the younger generation is born from 0 on

  Person add(Sex sex, Person father, Person mother, double value) {
    genealogy.sex.push_back(sex);
    genealogy.parent[kMale].push_back(father);
    genealogy.parent[kFemale].push_back(mother);
    outcome.push_back(value);
    return static_cast<Person>(outcome.size() - 1);
  }

  Correlations correlations(const std::vector<kinship::Path>& paths,
                            Weighting weighting = Weighting::Pairs,
                            bool unknownZygosity = false) const {
    Progress progress;
    const auto pedigree = std::make_shared<Pedigree>(genealogy, progress);
    OutcomeOptions options;
    if (!birthYear.empty()) options = {.bornFrom = 0, .windowOnYounger = true};
    PairRequest request{
        pedigree, outcomesOf(*pedigree, outcome, birthYear, options).people, {}, weighting};
    std::vector<kinship::Pool> pools;
    for (const kinship::Path& path : paths) {
      request.routes.emplace_back(path, unknownZygosity);
      pools.push_back(kinship::Pool::of(path));
    }
    return correlate(request, pools, progress);
  }
};

// Parents are any of the last `reach` people, so that siblings, cousins and generations intermarry,
// and many have several partners.
inline TestPeople inbredPeople(std::size_t size, std::size_t reach, Random& random) {
  TestPeople people;
  if (random.chance(0.15)) people.genealogy.recordsParent[random.below(2)] = false;
  const auto recent = [&](Sex sex) {
    const std::size_t count = people.outcome.size();
    for (int tries = 0; tries < 6 && count > 0; ++tries) {
      const auto person = static_cast<Person>(count - 1 - random.below(std::min(reach, count)));
      if (people.genealogy.sex[person] == sex) return person;
    }
    return kNobody;
  };
  const BySex<bool> recorded = people.genealogy.recordsParent;
  while (people.outcome.size() < size) {
    const Person father = recent(kMale), mother = recent(kFemale);
    const int children = random.poisson(2.2);
    if (random.chance(0.4) && father != kNobody && mother != kNobody) {
      people.genealogy.couples.push_back({father, mother});
    }
    for (int child = 0; child < children; ++child) {
      const Sex sex = random.chance(0.05) ? kEitherSex : kinship::kSexes[random.below(2)];
      people.add(sex, recorded[kMale] ? father : kNobody, recorded[kFemale] ? mother : kNobody,
                 random.chance(0.15) ? kMissing : random.normal());
    }
  }
  return people;
}

// Makes twins, and a few triplets, of people with the same parents, whose rows may lie apart.
inline void addTwinsAndAdoptees(TestPeople& people, Random& random) {
  Genealogy& all = people.genealogy;
  Births& births = all.births;
  births.extendTo(all.size());
  for (Person later = 0; later < all.size(); ++later) {
    all.adopted.push_back(random.chance(0.2));
    const auto first = static_cast<Person>(later - (random.chance(0.7) ? 1 : 2));
    if (first >= later || births.first[first] != first ||
        all.parent[kMale][first] != all.parent[kMale][later] ||
        all.parent[kFemale][first] != all.parent[kFemale][later]) {
      continue;
    }
    births.first[later] = first;
    Zygosity zygosity = random.chance(0.3) ? Zygosity::Unknown : Zygosity::Identical;
    if (random.chance(0.1)) zygosity = Zygosity::Fraternal;
    if (all.sex[first] != all.sex[later]) zygosity = Zygosity::Fraternal;
    if (std::ranges::count(births.first, first) > 2) zygosity = Zygosity::NoTwin;
    for (Person each = first; each <= later; ++each) {
      if (births.first[each] == first) births.zygosity[each] = zygosity;
    }
  }
}

// Each step is a twin, half or step relative with the chance `unusual`.
inline kinship::Path randomPath(Random& random, double unusual = 0) {
  using enum kinship::Relation;
  using kinship::Tie;
  const auto anySex = [&] {
    return random.chance(0.6) ? kEitherSex : kinship::kSexes[random.below(2)];
  };
  kinship::Path path{anySex()};
  bool fromOutside = random.chance(0.6);
  for (std::size_t left = 1 + random.below(6); left > 0; --left) {
    const bool stays = random.chance(0.4);
    kinship::Step step{fromOutside ? (stays ? Parent : Sibling) : (stays ? Child : Spouse),
                       anySex()};
    if (step.relation != Spouse &&
        random.chance(step.relation == Sibling ? unusual : unusual / 3)) {
      step.tie = step.relation == Sibling ? static_cast<Tie>(1 + random.below(6)) : Tie::Step;
    }
    const Sex before = path.sexOf(path.steps.size());
    if (step.bindsSex()) step.sex = step.relation == Spouse ? opposite(before) : before;
    path.steps.push_back(step);
    fromOutside = fromOutside == stays;
  }
  for (int end = 0; end < 2; ++end, path = path.reversed()) {
    const kinship::Relation first = path.steps.front().relation;
    path.adopted = (first == Parent || first == Sibling) && random.chance(unusual / 5);
  }
  return path;
}

}  // namespace kinscope::pedigree
