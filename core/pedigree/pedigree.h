#pragma once

#include <span>
#include <vector>

#include "core/base/prefetch.h"
#include "core/pedigree/bond.h"
#include "core/pedigree/genealogy.h"

namespace kinscope::pedigree {

// A genealogy that is laid out for walking.
//
// A sibship shares the parents whom the genealogy records, all of them known, or else is one birth.
// Spouses share a child or are listed as a couple. Half and step kin have both parents known:
// half-siblings share one, a step-parent is a parent's other spouse, and step-siblings share none
// but have parents who are spouses.
//
// People are numbered anew, block after block (see blocks.h), with siblings side by side and among
// them twins, so that most steps stay within the processor's cache.
class Pedigree {
 public:
  Pedigree(const Genealogy& people, Progress& progress);

  std::size_t size() const { return rows_.size(); }
  // The person's number in the genealogy.
  Row rowOf(Person person) const { return rows_[person]; }
  Sex sexOf(Person person) const { return nodes_[person].sex; }
  bool isAdopted(Person person) const { return !adopted_.empty() && adopted_[person]; }
  Person parentOf(Person person, Sex role) const { return nodes_[person].parents[role]; }
  bool hasBothParents(Person person) const {
    return parentOf(person, kMale) != kNobody && parentOf(person, kFemale) != kNobody;
  }
  // Sibship after sibship.
  std::span<const Person> childrenOf(Person person) const {
    return {children_.data() + nodes_[person].children,
            children_.data() + nodes_[person + 1].children};
  }
  std::span<const Person> spousesOf(Person person) const {
    return {spouses_.data() + nodes_[person].spouses, spouses_.data() + nodes_[person + 1].spouses};
  }

  std::size_t blocks() const { return blockStarts_.size() - 1; }
  // The block after the last starts at size().
  Person blockStart(std::size_t block) const { return blockStarts_[block]; }

  // A sibship is known by its first member, who also has its first row. Everyone is in one.
  Person sibshipOf(Person person) const { return nodes_[person].sibship; }
  Person sibshipEnd(Person sibship) const;
  Person largestSibship() const { return largestSibship_; }
  std::size_t sibshipSize(Person sibship) const { return sibshipEnd(sibship) - sibship; }
  // A birth is known by its first member too.
  Person birthOf(Person person) const {
    while (nodes_[person].bornWithPrevious) --person;
    return person;
  }

  // Asks the processor to fetch what forEach() will read.
  void prefetch(Person person) const { kinscope::prefetch(&nodes_[person]); }

  // Calls visit(relative, sex) once for each, adopted or not. For the common bonds it reads no
  // distant relative's own record, since waiting for memory is most of what a walk costs.
  template <typename Visit>
  void forEach(Bond bond, Person person, Visit visit) const {
    const Node& node = nodes_[person];
    switch (bond) {
      case Bond::Parent:
        for (const Sex sex : kinship::kSexes) {
          if (node.parents[sex] != kNobody) visit(node.parents[sex], sex);
        }
        return;
      case Bond::Sibling:
        for (Person other = node.sibship, own = birthOf(person);
             nodes_[other].sibship == node.sibship; ++other) {
          if (birthOf(other) != own) visit(other, nodes_[other].sex);
        }
        return;
      case Bond::Child:
        for (auto at = node.children; at < nodes_[person + 1].children; ++at) {
          visit(children_[at], childSexes_[at]);
        }
        return;
      case Bond::Spouse:
        for (const Person spouse : spousesOf(person)) visit(spouse, opposite(node.sex));
        return;
      default:
        if (joinsTwins(bond)) {
          const Person twin = node.bornWithPrevious ? person - 1 : person + 1;
          if (node.twin == bond) visit(twin, sexOf(twin));
        } else if (node.nearRemarriage) {
          for (const Person relative : byRemarriage(bond, person)) visit(relative, sexOf(relative));
        }
    }
  }

 private:
  struct Node {
    BySex<Person> parents = {kNobody, kNobody};
    Person sibship = kNobody;
    std::uint32_t children = 0, spouses = 0;  // where the lists start; the next node's end them
    Sex sex = kEitherSex;
    Bond twin = Bond::Sibling;  // to the other of a pair, if there is one
    bool bornWithPrevious = false;
    bool nearRemarriage = false;  // a parent or a spouse has several spouses
  };

  void arrange(const Genealogy& people);
  void listChildren();
  void listSpouses(const std::vector<BySex<Person>>& couples);
  void markRemarriages();
  // Half or step kin, those of one sibship side by side.
  std::vector<Person> byRemarriage(Bond bond, Person person) const;
  // Appends the children of `parent` whose other parent is known, and passes the test.
  template <typename Test>
  void addChildren(std::vector<Person>& list, Person parent, const Test& test) const;

  std::vector<Row> rows_;
  std::vector<Node> nodes_;  // with one more at the end
  std::vector<Person> children_, spouses_;
  std::vector<Sex> childSexes_;
  std::vector<bool> adopted_;  // empty if nobody is
  std::vector<Person> blockStarts_;
  Person largestSibship_ = 0;
};

}  // namespace kinscope::pedigree
