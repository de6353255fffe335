#pragma once

#include <utility>

#include "core/pedigree/family_pairs.h"

// The families of a pedigree, each found once: from its first member, or the one at its head.
namespace kinscope::pedigree {
namespace families {

// With each birth as one member. Returns whether there are two people.
inline bool openSibship(const Pedigree& pedigree, Person first, FamilyPairs& family) {
  if (pedigree.sibshipOf(first) != first || pedigree.sibshipOf(first + 1) != first) return false;
  family.open(familyKey(pedigree, Bond::Sibling, first, first));
  for (Person person = first; pedigree.sibshipOf(person) == first; ++person) {
    family.add(person, Bond::Sibling, pedigree.birthOf(person) == person);
  }
  return true;
}

// With the children by each spouse as one member. Returns whether there are two spouses.
inline bool openHalfSiblings(const Pedigree& pedigree, Bond kind, Person parent,
                             FamilyPairs& family) {
  const Bond side = pedigree.sexOf(parent) == kMale ? Bond::PaternalHalf : Bond::MaternalHalf;
  if (pedigree.spousesOf(parent).size() < 2 || (kind != Bond::Half && kind != side)) return false;
  family.open(pedigree.rowOf(parent));
  for (const Person child : pedigree.childrenOf(parent)) {
    if (pedigree.hasBothParents(child)) family.add(child, kind, pedigree.sibshipOf(child) == child);
  }
  return true;
}

// Returns whether there is a child.
inline bool openLine(const Pedigree& pedigree, Bond kind, Person oldest, FamilyPairs& family) {
  bool opened = false;
  pedigree.forEach(kind, oldest, [&](Person child, Sex) {
    if (!std::exchange(opened, true)) {
      family.open(familyKey(pedigree, kind, oldest, child));
      family.add(oldest, inverse(kind));
    }
    family.add(child, kind);
  });
  return opened;
}

}  // namespace families

// Opens each family of that kind that is found from `person`, and calls count().
template <typename Count>
void visitFamilies(const Pedigree& pedigree, Bond kind, Person person, FamilyPairs& family,
                   const Count& count) {
  if (kind == Bond::Stepsibling) {
    if (pedigree.sibshipOf(person) != person) return;
    pedigree.forEach(kind, person, [&](Person other, Sex) {
      if (other < person || pedigree.sibshipOf(other) != other) return;
      family.open(familyKey(pedigree, kind, person, other));
      for (const Person first : {person, other}) {
        for (Person each = first; pedigree.sibshipOf(each) == first; ++each) {
          family.add(each, kind, each == first);
        }
      }
      count();
    });
  } else if (kind == Bond::Spouse || joinsTwins(kind)) {
    if (kind == Bond::Spouse ? pedigree.sexOf(person) != kMale : pedigree.birthOf(person) != person)
      return;
    pedigree.forEach(kind, person, [&](Person other, Sex) {
      family.open(familyKey(pedigree, kind, person, other));
      family.add(person, kind);
      family.add(other, kind);
      count();
    });
  } else if (kind == Bond::Sibling) {
    if (families::openSibship(pedigree, person, family)) count();
  } else if (descends(kind)) {
    if (families::openLine(pedigree, kind, person, family)) count();
  } else if (families::openHalfSiblings(pedigree, kind, person, family)) {
    count();
  }
}

}  // namespace kinscope::pedigree
