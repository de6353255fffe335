#pragma once

#include <map>
#include <set>

#include "tests/core/pedigree/random_pedigrees.h"

namespace kinscope::pedigree {

// Lists every pair from the definitions, on the rows as they are. It asks of any two people whether
// one step joins them, and shares no code with the counter.
class ListedPairs {
 public:
  using Two = std::pair<Person, Person>;

  ListedPairs(const TestPeople& people, bool unknownZygosity)
      : people_(people), all_(people.genealogy), unknownZygosity_(unknownZygosity) {
    for (const auto& couple : all_.couples) couples_.emplace(couple[kMale], couple[kFemale]);
    for (Person each = 0; each < all_.size(); ++each) {
      if (known(each)) couples_.emplace(parent(each, kMale), parent(each, kFemale));
    }
  }

  // Each ordered pair, with the first of its families, which lie at the step `pivot`.
  std::map<Two, Two> pairsOf(const kinship::Path& path, std::size_t pivot) {
    pairs_.clear();
    for (Person start = 0; start < all_.size(); ++start) {
      if (admits(path.start, all_.sex[start])) follow(path, pivot, {start});
    }
    return pairs_;
  }

 private:
  using Relation = kinship::Relation;
  using Tie = kinship::Tie;

  Person parent(Person child, Sex role) const { return all_.parent[role][child]; }
  bool known(Person child) const {
    return parent(child, kMale) != kNobody && parent(child, kFemale) != kNobody;
  }
  bool share(Person a, Person b, Sex role) const {
    return parent(a, role) != kNobody && parent(a, role) == parent(b, role);
  }
  bool married(Person a, Person b) const {
    return couples_.contains({a, b}) || couples_.contains({b, a});
  }
  bool oneBirth(Person a, Person b) const {
    return all_.births.firstOf(a) == all_.births.firstOf(b);
  }
  bool oneSibship(Person a, Person b) const {
    return oneBirth(a, b) || ((share(a, b, kMale) || !all_.recordsParent[kMale]) &&
                              (share(a, b, kFemale) || !all_.recordsParent[kFemale]));
  }
  Person firstSibling(Person person) const {
    Person first = 0;
    while (!oneSibship(first, person)) ++first;
    return first;
  }

  bool hasParent(Person child, Person elder, Tie tie) const {
    const bool own = parent(child, kMale) == elder || parent(child, kFemale) == elder;
    if (tie == Tie::Full) return own;
    return !own && known(child) &&
           (married(parent(child, kMale), elder) || married(parent(child, kFemale), elder));
  }

  bool areSiblings(Person a, Person b, Tie tie) const {
    if (tie == Tie::Full) return oneSibship(a, b) && !oneBirth(a, b);
    if (tie == Tie::Twin || tie == Tie::IdenticalTwin) {
      const Zygosity wanted = tie == Tie::Twin ? Zygosity::Fraternal : Zygosity::Identical;
      return oneBirth(a, b) &&
             all_.births.zygosityOf(a) == (unknownZygosity_ ? Zygosity::Unknown : wanted);
    }
    if (!known(a) || !known(b)) return false;
    const bool father = share(a, b, kMale), mother = share(a, b, kFemale);
    if (tie != Tie::Step) {
      return father != mother && (tie == Tie::Half || father == (tie == Tie::PaternalHalf));
    }
    return !father && !mother &&
           (married(parent(a, kMale), parent(b, kFemale)) ||
            married(parent(a, kFemale), parent(b, kMale)));
  }

  const std::vector<Person>& relatives(Person a, kinship::Step step) {
    const auto [found, isNew] = relatives_.try_emplace({a, step.relation, step.tie});
    for (Person b = 0; isNew && b < all_.size(); ++b) {
      if (step.relation == Relation::Parent    ? hasParent(a, b, step.tie)
          : step.relation == Relation::Child   ? hasParent(b, a, step.tie)
          : step.relation == Relation::Sibling ? areSiblings(a, b, step.tie)
                                               : married(a, b)) {
        found->second.push_back(b);
      }
    }
    return found->second;
  }

  void follow(const kinship::Path& path, std::size_t pivot, const std::vector<Person>& walk) {
    if (walk.size() > path.steps.size()) return record(path, pivot, walk);
    const std::size_t at = walk.size() - 1;
    const kinship::Step step = path.steps[at];
    const auto fits = [&](Person person, std::size_t place, Relation towardsHome) {
      const bool matters = step.relation == towardsHome || step.relation == Relation::Sibling;
      return !matters || path.isAdopted(place) == (!all_.adopted.empty() && all_.adopted[person]);
    };
    if (!fits(walk.back(), at, Relation::Parent)) return;
    for (const Person next : relatives(walk.back(), step)) {
      if (!admits(step.sex, all_.sex[next]) || !fits(next, at + 1, Relation::Child)) continue;
      if (std::ranges::count(walk, next) > 0) continue;
      std::vector<Person> longer = walk;
      longer.push_back(next);
      follow(path, pivot, longer);
    }
  }

  Two familyOf(kinship::Step step, Person from, Person to) const {
    if (step.relation == Relation::Child) return {from, 0};
    if (step.relation == Relation::Spouse)
      return all_.sex[from] == kMale ? Two{from, to} : Two{to, from};
    if (step.tie == Tie::Full) return {firstSibling(from), 0};
    if (oneBirth(from, to)) return {std::min(from, to), 0};
    if (step.tie == Tie::Step) return std::minmax({firstSibling(from), firstSibling(to)});
    return {parent(from, share(from, to, kMale) ? kMale : kFemale), 0};
  }

  void record(const kinship::Path& path, std::size_t pivot, const std::vector<Person>& walk) {
    if (isMissing(people_.outcome[walk.front()] + people_.outcome[walk.back()])) return;
    if (!people_.birthYear.empty()) {
      const std::size_t up = path.count(Relation::Parent), down = path.count(Relation::Child);
      if (up >= down && people_.birthYear[walk.front()] < 0) return;
      if (up <= down && people_.birthYear[walk.back()] < 0) return;
    }
    const Two family = familyOf(path.steps[pivot], walk[pivot], walk[pivot + 1]);
    Two& first = pairs_.try_emplace({walk.front(), walk.back()}, family).first->second;
    first = std::min(first, family);
  }

  const TestPeople& people_;
  const Genealogy& all_;
  bool unknownZygosity_;
  std::set<Two> couples_;
  std::map<std::tuple<Person, Relation, Tie>, std::vector<Person>> relatives_;
  std::map<Two, Two> pairs_;
};

}  // namespace kinscope::pedigree
