#pragma once

#include <bitset>
#include <vector>

#include "core/pedigree/pair_counter.h"
#include "core/pedigree/walks.h"

namespace kinscope::pedigree {

// Sums the pairs of one family after another, for many routes with that kind of family.
//
// It walks outwards from each member once, and sums the outcomes at the end of each half. A route's
// pairs are then those of one member's left half with another member's right half: a product of
// sums, whose cost grows with the number of people and not of pairs.
//
// A member may be several people who do not pair with each other: twins among their siblings, or
// full siblings among their half-siblings.
//
// The product would be wrong where a walk meets someone twice, or two walks join the same pair.
// That takes a person who is reached twice from this family, or a detour through another. Such a
// member is tangled, and the people at the end of his or her left half are walked one by one. A
// pair with several families belongs to the one with the least key.
class FamilyPairs {
 public:
  // What the tasks of one count share.
  struct Plan {
    const Pedigree& pedigree;
    const CountedPeople& people;
    std::vector<Route> routes;
    HalfMatcher matcher;
    std::vector<bool> onDetour;       // by person
    std::vector<bool> allowsDetours;  // by route
  };

  FamilyPairs(const Plan& plan, StepBudget& budget);

  void open(FamilyKey family);
  // Each person comes with the bond that the pivot has in that direction.
  void add(Person person, Bond pivot, bool newMember = true);
  void close();

  // Calls use(route) for each that can have a pair in this family.
  template <typename Use>
  void forEachRoute(const Use& use) {
    for (const std::uint32_t left : reached_) {
      for (const std::uint32_t route : plan_.matcher.routesFrom(left)) {
        if (!halves_[plan_.matcher.halvesOf(route)[1]].shares.empty()) use(route);
      }
    }
  }
  // Of the ordered pairs.
  PairSums sumsOf(std::size_t route);

 private:
  // Of a walk from a member. It continues the visit `before`, which for a member is itself.
  struct Visit {
    Person person;
    HalfMatcher::StateId state;
    std::uint32_t member, before;
  };
  struct Share {
    std::uint32_t member;
    OutcomeSums sums;
  };
  struct Half {
    std::vector<Share> shares;  // in the order of the members
    OutcomeSums total;
  };

  void reach(const Visit& visit);
  bool markTangled(std::size_t route);
  bool meetsSomeoneTwice(std::uint32_t visit) const;
  std::vector<Person> tangledEnds(std::uint32_t half) const;
  OutcomeSums relativesInFamily(Person start, const Route& route);

  const Plan& plan_;
  StepBudget::Meter meter_;
  FamilyKey family_ = 0;
  std::uint32_t members_ = 0;
  std::vector<Visit> visits_;
  std::vector<Half> halves_;
  std::vector<std::uint32_t> reached_;  // the halves that have a share

  // A filter on the low bits of the people reached: almost always it shows that all are distinct.
  std::bitset<1U << 16> seen_;
  bool maybeRepeats_ = false;
  std::vector<Visit> repeats_;  // the visits to people who have several, person by person
  std::vector<std::uint32_t> membersOnDetours_;
  std::vector<bool> tangled_;  // by member, for the route in hand
  std::vector<std::pair<Person, FamilyKey>> relatives_;
};

}  // namespace kinscope::pedigree
