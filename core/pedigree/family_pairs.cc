#include "core/pedigree/family_pairs.h"

namespace kinscope::pedigree {

FamilyPairs::FamilyPairs(const Plan& plan, StepBudget& budget)
    : plan_(plan), meter_(budget), halves_(plan.matcher.halves().size()) {}

void FamilyPairs::open(FamilyKey family) {
  family_ = family;
  members_ = 0;
  for (const Visit& visit : visits_) seen_[visit.person % seen_.size()] = false;
  visits_.clear();
  for (const std::uint32_t half : reached_) {
    halves_[half].shares.clear();
    halves_[half].total = {};
  }
  reached_.clear();
  maybeRepeats_ = false;
  repeats_.clear();
  membersOnDetours_.clear();
}

void FamilyPairs::add(Person person, Bond pivot, bool newMember) {
  const Pedigree& pedigree = plan_.pedigree;
  if (newMember) ++members_;
  const std::uint32_t member = members_ - 1;
  auto at = static_cast<std::uint32_t>(visits_.size());
  reach({person, plan_.matcher.across(pivot).to(pedigree.sexOf(person), pedigree.isAdopted(person)),
         member, at});
  if (plan_.onDetour[person]) membersOnDetours_.push_back(member);
  for (; at < visits_.size(); ++at) {
    const Person from = visits_[at].person;
    for (const HalfMatcher::Turn& turn : plan_.matcher[visits_[at].state].turns) {
      pedigree.forEach(turn.bond, from, [&](Person next, Sex sex) {
        reach({next, turn.to(sex, pedigree.isAdopted(next)), member, at});
      });
    }
  }
}

inline void FamilyPairs::reach(const Visit& visit) {
  meter_.step(visits_.size());
  if (visit.state == HalfMatcher::kStart) return;
  visits_.push_back(visit);
  prefetch(&plan_.people.outcomes[visit.person]);
  plan_.pedigree.prefetch(visit.person);
  maybeRepeats_ |= seen_[visit.person % seen_.size()];
  seen_[visit.person % seen_.size()] = true;
}

void FamilyPairs::close() {
  for (const Visit& visit : visits_) {
    const double outcome = plan_.people.outcomes[visit.person];
    if (isMissing(outcome)) continue;
    const bool young = plan_.people.isYoung(visit.person);
    for (const std::uint32_t ending : plan_.matcher[visit.state].ending) {
      if (!young && plan_.matcher.halves()[ending].younger) continue;
      Half& half = halves_[ending];
      if (half.shares.empty()) reached_.push_back(ending);
      if (half.shares.empty() || half.shares.back().member != visit.member) {
        half.shares.push_back({visit.member});
      }
      half.shares.back().sums.add(outcome);
      half.total.add(outcome);
    }
  }
  if (!maybeRepeats_) return;
  std::vector<Visit> sorted = visits_;
  std::sort(sorted.begin(), sorted.end(),
            [](const Visit& a, const Visit& b) { return a.person < b.person; });
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    if ((i > 0 && sorted[i - 1].person == sorted[i].person) ||
        (i + 1 < sorted.size() && sorted[i + 1].person == sorted[i].person)) {
      repeats_.push_back(sorted[i]);
    }
  }
}

PairSums FamilyPairs::sumsOf(std::size_t route) {
  const auto& both = plan_.matcher.halvesOf(route);
  const Half &left = halves_[both[0]], &right = halves_[both[1]];
  const bool anyTangled = !(repeats_.empty() && membersOnDetours_.empty()) && markTangled(route);

  PairSums sums;
  OutcomeSums allRight = right.total;
  if (anyTangled) {
    allRight = {};
    for (const Share& share : right.shares) {
      if (!tangled_[share.member]) allRight += share.sums;
    }
    for (const Person end : tangledEnds(both[1])) allRight.add(plan_.people.outcomes[end]);
    for (const Person start : tangledEnds(both[0])) {
      OutcomeSums one;
      one.add(plan_.people.outcomes[start]);
      sums.addProduct(one, relativesInFamily(start, plan_.routes[route]));
    }
  }
  auto own = right.shares.begin();
  for (const Share& share : left.shares) {
    if (anyTangled && tangled_[share.member]) continue;
    while (own != right.shares.end() && own->member < share.member) ++own;
    const bool onBothSides = own != right.shares.end() && own->member == share.member;
    sums.addProduct(share.sums, onBothSides ? allRight - own->sums : allRight);
  }
  return sums;
}

// Returns whether any member is.
bool FamilyPairs::markTangled(std::size_t route) {
  const auto& both = plan_.matcher.halvesOf(route);
  const auto onRoute = [&](const Visit& visit) {
    const std::vector<bool>& matches = plan_.matcher[visit.state].matches;
    return matches[both[0]] || matches[both[1]];
  };
  tangled_.assign(members_, false);
  bool any = false;
  if (plan_.allowsDetours[route]) {
    for (const std::uint32_t member : membersOnDetours_) tangled_[member] = any = true;
  }
  const Visit* last = nullptr;
  for (const Visit& visit : repeats_) {
    if (!onRoute(visit)) continue;
    if (last != nullptr && last->person == visit.person) {
      tangled_[last->member] = tangled_[visit.member] = any = true;
    }
    last = &visit;
  }
  return any;
}

bool FamilyPairs::meetsSomeoneTwice(std::uint32_t visit) const {
  for (; visits_[visit].before != visit; visit = visits_[visit].before) {
    for (std::uint32_t earlier = visit; visits_[earlier].before != earlier;) {
      earlier = visits_[earlier].before;
      if (visits_[earlier].person == visits_[visit].person) return true;
    }
  }
  return false;
}

// The distinct people with an outcome at whom that half ends, from a tangled member.
std::vector<Person> FamilyPairs::tangledEnds(std::uint32_t half) const {
  std::vector<Person> ends;
  for (std::uint32_t i = 0; i < visits_.size(); ++i) {
    const Visit& visit = visits_[i];
    const std::vector<std::uint32_t>& ending = plan_.matcher[visit.state].ending;
    if (tangled_[visit.member] && std::count(ending.begin(), ending.end(), half) > 0 &&
        plan_.people.canEnd(visit.person, plan_.matcher.halves()[half].younger) &&
        !meetsSomeoneTwice(i)) {
      ends.push_back(visit.person);
    }
  }
  std::sort(ends.begin(), ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

OutcomeSums FamilyPairs::relativesInFamily(Person start, const Route& route) {
  relatives_.clear();
  std::vector<Person> trail = {start};
  const auto onStep = [&] { meter_.step(relatives_.size()); };
  extendWalk(plan_.pedigree, std::span(route.stops).subspan(1), trail, onStep, [&] {
    if (!plan_.people.canEnd(trail.back(), route.younger[1])) return;
    relatives_.emplace_back(trail.back(), familyKey(plan_.pedigree, route.family(),
                                                    trail[route.pivot], trail[route.pivot + 1]));
  });
  std::sort(relatives_.begin(), relatives_.end());
  OutcomeSums sums;
  for (std::size_t i = 0; i < relatives_.size(); ++i) {
    const bool firstWalk = i == 0 || relatives_[i - 1].first != relatives_[i].first;
    if (firstWalk && relatives_[i].second == family_)
      sums.add(plan_.people.outcomes[relatives_[i].first]);
  }
  return sums;
}

}  // namespace kinscope::pedigree
