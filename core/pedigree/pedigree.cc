#include "core/pedigree/pedigree.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/base/parallel.h"
#include "core/pedigree/blocks.h"

namespace kinscope::pedigree {
namespace {

// Everyone, with siblings side by side and in the order of their rows.
struct SibshipOrder {
  std::vector<Person> people;
  std::vector<Person> sibships;  // by person: the first sibling
};

SibshipOrder sibshipOrderOf(const Genealogy& people) {
  const Sex leading = people.recordsParent[kMale] ? kMale : kFemale;
  const std::vector<Person>& firstParents = people.parent[leading];
  const std::vector<Person>& otherParents = people.parent[opposite(leading)];
  const auto placeInFamily = [&](Person person) {
    return std::tuple(otherParents[person], people.births.firstOf(person), person);
  };
  SibshipOrder order{.sibships = std::vector<Person>(people.size())};
  order.people.reserve(people.size());
  std::vector<Code> codes(people.size(), kMissingCode);
  for (Person person = 0; person < people.size(); ++person) {
    order.sibships[person] = people.births.firstOf(person);
    if (firstParents[person] != kNobody &&
        (otherParents[person] != kNobody || !people.recordsParent[opposite(leading)])) {
      codes[person] = static_cast<Code>(firstParents[person]);
    } else {
      order.people.push_back(person);
    }
  }
  if (!people.births.first.empty()) {
    std::ranges::stable_sort(order.people, {}, [&](Person each) { return order.sibships[each]; });
  }
  const GroupedRows byParent({std::move(codes), people.size()});
  for (Person parent = 0; parent < people.size(); ++parent) {
    const std::span<const Row> children = byParent[parent];
    const auto first = order.people.insert(order.people.end(), children.begin(), children.end());
    if (children.size() < 2) continue;
    std::ranges::sort(first, order.people.end(), {}, placeInFamily);
    for (auto child = first + 1; child != order.people.end(); ++child) {
      if (otherParents[child[0]] == otherParents[child[-1]]) {
        order.sibships[child[0]] = order.sibships[child[-1]];
      }
    }
  }
  return order;
}

Bond twinBond(Zygosity zygosity) {
  using enum Bond;
  // In the order of Zygosity.
  constexpr std::array kTwins = {Sibling, IdenticalTwin, FraternalTwin, UnknownTwin};
  return kTwins[static_cast<std::size_t>(zygosity)];
}

}  // namespace

Pedigree::Pedigree(const Genealogy& people, Progress& progress) {
  progress.begin("Arranging the families", 3);
  arrange(people);
  progress.advance();

  std::vector<Person> places(size());
  for (Person person = 0; person < size(); ++person) places[rows_[person]] = person;
  const auto placed = [&](Person row) { return row == kNobody ? kNobody : places[row]; };
  parallelFor(blocks(), [&](std::size_t block) {
    for (Person person = blockStart(block); person < blockStart(block + 1); ++person) {
      const Row row = rows_[person];
      nodes_[person].sex = people.sex[row];
      nodes_[person].twin = twinBond(people.births.zygosityOf(row));
      nodes_[person].bornWithPrevious = people.births.firstOf(row) != row;
      nodes_[person].parents = {placed(people.parent[kMale][row]),
                                placed(people.parent[kFemale][row])};
    }
  });
  adopted_.resize(people.adopted.empty() ? 0 : size());
  for (Row row = 0; row < people.adopted.size(); ++row) adopted_[places[row]] = people.adopted[row];
  progress.advance();

  std::vector<BySex<Person>> couples;
  couples.reserve(people.couples.size() + size() / 2);
  for (const BySex<Person>& couple : people.couples) {
    couples.push_back({places[couple[kMale]], places[couple[kFemale]]});
  }
  std::size_t most = 0;
  for (Person first = 0, end = 0; first < size(); first = end) {
    end = sibshipEnd(first);
    if (end - first > most) largestSibship_ = first;
    most = std::max<std::size_t>(most, end - first);
    if (hasBothParents(first)) couples.push_back(nodes_[first].parents);
  }
  listChildren();
  listSpouses(couples);
  markRemarriages();
  progress.advance();
}

Person Pedigree::sibshipEnd(Person sibship) const {
  Person end = sibship;
  while (nodes_[end].sibship == sibship) ++end;
  return end;
}

void Pedigree::arrange(const Genealogy& people) {
  const SibshipOrder order = sibshipOrderOf(people);
  const Groups blocks = blocksOf(people, order.sibships);
  blockStarts_.assign(blocks.count + 1, 0);
  for (const Code block : blocks.codes) ++blockStarts_[block + 1];
  std::partial_sum(blockStarts_.begin(), blockStarts_.end(), blockStarts_.begin());

  rows_.resize(people.size());
  nodes_.resize(people.size() + 1);
  std::vector<Person> next = blockStarts_;
  Person sibship = 0;
  for (const Row row : order.people) {
    const Person person = next[blocks.codes[row]]++;
    if (order.sibships[row] == row) sibship = person;
    rows_[person] = row;
    nodes_[person].sibship = sibship;
  }
}

// Each list is filled from its end, which leaves the node pointing at its start.
void Pedigree::listChildren() {
  for (Person person = 0; person < size(); ++person) {
    forEach(Bond::Parent, person, [&](Person parent, Sex) { ++nodes_[parent].children; });
  }
  for (Person person = 0; person < size(); ++person) {
    nodes_[person + 1].children += nodes_[person].children;
  }
  children_.resize(nodes_.back().children);
  childSexes_.resize(children_.size());
  for (Person person = size(); person-- > 0;) {
    forEach(Bond::Parent, person, [&](Person parent, Sex) {
      const std::uint32_t at = --nodes_[parent].children;
      children_[at] = person;
      childSexes_[at] = sexOf(person);
    });
  }
}

void Pedigree::listSpouses(const std::vector<BySex<Person>>& couples) {
  std::vector<std::uint32_t> starts(size() + 1);
  for (const BySex<Person>& couple : couples) {
    for (const Person spouse : couple) ++starts[spouse];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  spouses_.resize(starts.back());
  for (const BySex<Person>& couple : couples) {
    for (const Sex sex : kinship::kSexes) spouses_[--starts[couple[sex]]] = couple[opposite(sex)];
  }
  // A listed couple may also share a child.
  std::uint32_t kept = 0;
  for (Person person = 0; person < size(); ++person) {
    const auto first = spouses_.begin() + starts[person];
    const auto last = spouses_.begin() + starts[person + 1];
    if (last - first > 1) std::sort(first, last);
    nodes_[person].spouses = kept;
    std::for_each(first, std::unique(first, last), [&](Person each) { spouses_[kept++] = each; });
  }
  nodes_.back().spouses = kept;
  spouses_.resize(kept);
}

void Pedigree::markRemarriages() {
  for (Person person = 0; person < size(); ++person) {
    if (spousesOf(person).size() < 2) continue;
    for (const Person spouse : spousesOf(person)) nodes_[spouse].nearRemarriage = true;
    for (const Person child : childrenOf(person)) nodes_[child].nearRemarriage = true;
  }
}

template <typename Test>
void Pedigree::addChildren(std::vector<Person>& list, Person parent, const Test& test) const {
  for (const Person child : childrenOf(parent)) {
    const Person other = parentOf(child, opposite(sexOf(parent)));
    if (other != kNobody && test(other)) list.push_back(child);
  }
}

std::vector<Person> Pedigree::byRemarriage(Bond bond, Person person) const {
  std::vector<Person> kin;
  if (bond == Bond::Stepchild) {
    for (const Person spouse : spousesOf(person)) {
      addChildren(kin, spouse, [&](Person other) { return other != person; });
    }
    return kin;
  }
  if (!hasBothParents(person)) return kin;
  for (const Sex side : kinship::kSexes) {
    const Person parent = parentOf(person, side), own = parentOf(person, opposite(side));
    if (bond == Bond::Half || bond == (side == kMale ? Bond::PaternalHalf : Bond::MaternalHalf)) {
      addChildren(kin, parent, [&](Person other) { return other != own; });
    }
    for (const Person spouse : spousesOf(parent)) {
      if (spouse == own) continue;
      if (bond == Bond::Stepparent) kin.push_back(spouse);
      if (bond != Bond::Stepsibling) continue;
      // Where two couples have exchanged partners, the father's side has found these already.
      addChildren(kin, spouse, [&](Person other) {
        return other != parent &&
               (side == kMale || !std::ranges::binary_search(spousesOf(own), other));
      });
    }
  }
  return kin;
}

}  // namespace kinscope::pedigree
