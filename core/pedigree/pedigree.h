#pragma once

#include <span>
#include <vector>

#include "core/pedigree/genealogy.h"

namespace kinscope::pedigree {

using kinship::Relation;

// A genealogy that is laid out for walking. Siblings share both parents, both known, and spouses
// share a child or are listed as a couple.
//
// People are numbered anew, block after block (see blocks.h) and with siblings side by side, so
// that most steps stay within the processor's cache.
class Pedigree {
 public:
  Pedigree(const Genealogy& people, Progress& progress);

  std::size_t size() const { return rows_.size(); }
  // The person's number in the genealogy.
  Row rowOf(Person person) const { return rows_[person]; }
  Sex sexOf(Person person) const { return nodes_[person].sex; }

  std::size_t blocks() const { return blockStarts_.size() - 1; }
  // Of `blocks()`, it is size().
  Person blockStart(std::size_t block) const { return blockStarts_[block]; }

  // A sibship is known by its first member, who also has its first row. Everyone is in one.
  Person sibshipOf(Person person) const { return nodes_[person].sibship; }
  Person sibshipEnd(Person sibship) const;
  Person largestSibship() const { return largestSibship_; }
  std::size_t sibshipSize(Person sibship) const { return sibshipEnd(sibship) - sibship; }

  // Asks the processor to fetch what forEach() will read.
  void prefetch(Person person) const { __builtin_prefetch(&nodes_[person]); }

  // Calls visit(relative, sex) once for each. It reads no distant relative's own record, since
  // waiting for memory is most of what a walk costs.
  template <typename Visit>
  void forEach(Relation relation, Person person, Visit visit) const {
    const Node& node = nodes_[person];
    switch (relation) {
      case Relation::Parent:
        for (const Sex sex : kinship::kSexes) {
          if (node.parents[sex] != kNobody) visit(node.parents[sex], sex);
        }
        return;
      case Relation::Sibling:
        for (Person other = node.sibship; nodes_[other].sibship == node.sibship; ++other) {
          if (other != person) visit(other, nodes_[other].sex);
        }
        return;
      case Relation::Child:
        for (auto at = node.children; at < nodes_[person + 1].children; ++at) {
          visit(children_[at], childSexes_[at]);
        }
        return;
      case Relation::Spouse:
        for (auto at = node.spouses; at < nodes_[person + 1].spouses; ++at) {
          visit(spouses_[at], opposite(node.sex));
        }
    }
  }

 private:
  struct Node {
    BySex<Person> parents = {kNobody, kNobody};
    Person sibship = kNobody;
    std::uint32_t children = 0, spouses = 0;  // where the lists start; the next node's end them
    Sex sex = kEitherSex;
  };

  void arrange(const Genealogy& people);
  void listChildren();
  void listSpouses(const std::vector<BySex<Person>>& couples);

  std::vector<Row> rows_;
  std::vector<Node> nodes_;  // with one more at the end
  std::vector<Person> children_, spouses_;
  std::vector<Sex> childSexes_;
  std::vector<Person> blockStarts_;
  Person largestSibship_ = 0;
};

}  // namespace kinscope::pedigree
