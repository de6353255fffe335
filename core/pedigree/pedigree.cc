#include "core/pedigree/pedigree.h"

#include <algorithm>
#include <numeric>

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
  const std::vector<Person>& fathers = people.parent[kMale];
  const std::vector<Person>& mothers = people.parent[kFemale];
  SibshipOrder order{.sibships = std::vector<Person>(people.size())};
  order.people.reserve(people.size());
  std::vector<Code> codes(people.size(), kMissingCode);
  for (Person person = 0; person < people.size(); ++person) {
    order.sibships[person] = person;
    if (fathers[person] != kNobody &&
        (mothers[person] != kNobody || people.siblingsByFatherAlone)) {
      codes[person] = static_cast<Code>(fathers[person]);
    } else {
      order.people.push_back(person);
    }
  }
  const GroupedRows byFather({std::move(codes), people.size()});
  for (Person father = 0; father < people.size(); ++father) {
    const std::span<const Row> children = byFather[father];
    const auto first = order.people.insert(order.people.end(), children.begin(), children.end());
    if (children.size() < 2) continue;
    std::sort(first, order.people.end(), [&](Person a, Person b) {
      return std::pair(mothers[a], a) < std::pair(mothers[b], b);
    });
    for (auto child = first + 1; child != order.people.end(); ++child) {
      if (mothers[child[0]] == mothers[child[-1]]) {
        order.sibships[child[0]] = order.sibships[child[-1]];
      }
    }
  }
  return order;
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
      nodes_[person].parents = {placed(people.parent[kMale][row]),
                                placed(people.parent[kFemale][row])};
    }
  });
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
    const BySex<Person>& parents = nodes_[first].parents;
    if (parents[kMale] != kNobody && parents[kFemale] != kNobody) couples.push_back(parents);
  }
  listChildren();
  listSpouses(couples);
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
    forEach(Relation::Parent, person, [&](Person parent, Sex) { ++nodes_[parent].children; });
  }
  for (Person person = 0; person < size(); ++person) {
    nodes_[person + 1].children += nodes_[person].children;
  }
  children_.resize(nodes_.back().children);
  childSexes_.resize(children_.size());
  for (Person person = size(); person-- > 0;) {
    forEach(Relation::Parent, person, [&](Person parent, Sex) {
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

}  // namespace kinscope::pedigree
