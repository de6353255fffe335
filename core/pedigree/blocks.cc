#include "core/pedigree/blocks.h"

#include <algorithm>

namespace kinscope::pedigree {
namespace {

// Disjoint sets, joined by size.
class Pieces {
 public:
  explicit Pieces(const std::vector<Person>& sibships) : above_(sibships), sizes_(sibships.size()) {
    for (const Person first : sibships) ++sizes_[first];
  }

  Person rootOf(Person person) {
    while (above_[person] != person) person = above_[person] = above_[above_[person]];
    return person;
  }
  std::size_t sizeOf(Person root) const { return sizes_[root]; }

  void join(Person a, Person b, std::size_t limit) {
    a = rootOf(a);
    b = rootOf(b);
    if (a == b || sizes_[a] + sizes_[b] > limit) return;
    if (sizes_[a] < sizes_[b]) std::swap(a, b);
    above_[b] = a;
    sizes_[a] += sizes_[b];
  }

 private:
  std::vector<Person> above_;
  std::vector<std::uint32_t> sizes_;
};

}  // namespace

Groups blocksOf(const Genealogy& people, const std::vector<Person>& sibships) {
  // Larger pieces cut fewer links, but leave fewer of them to estimate a variance from.
  const std::size_t size = people.size();
  const std::size_t largest =
      std::max<std::size_t>({size / 100, std::min<std::size_t>(size / 30, 2000), 20});
  const std::size_t smallest = size / 400;

  Pieces pieces(sibships);
  const auto forEachLink = [&](auto link) {
    for (Person person = size; person-- > 0;) {
      if (sibships[person] != person) continue;
      for (const std::vector<Person>& parents : people.parent) {
        if (parents[person] != kNobody) link(person, parents[person]);
      }
    }
    for (const BySex<Person>& couple : people.couples) link(couple[kMale], couple[kFemale]);
  };
  forEachLink([&](Person a, Person b) { pieces.join(a, b, largest); });
  // In a small file, the pieces of one large family are far from independent, so it stays whole.
  if (const std::size_t limit = std::min<std::size_t>(size / 4, 2000); limit > largest) {
    Pieces families = pieces;
    forEachLink([&](Person a, Person b) { families.join(a, b, size); });
    forEachLink([&](Person a, Person b) {
      if (families.sizeOf(families.rootOf(a)) <= limit) pieces.join(a, b, limit);
    });
  }

  std::vector<Code> blocks(size, kMissingCode);
  Code count = 0, shared = kMissingCode;
  std::size_t filled = smallest;
  for (Person person = 0; person < size; ++person) {
    const Person root = pieces.rootOf(person);
    if (blocks[root] == kMissingCode && pieces.sizeOf(root) >= smallest) blocks[root] = count++;
    if (blocks[root] == kMissingCode) {
      if (filled >= smallest) {
        shared = count++;
        filled = 0;
      }
      blocks[root] = shared;
      filled += pieces.sizeOf(root);
    }
    blocks[person] = blocks[root];
  }
  return {std::move(blocks), static_cast<std::size_t>(count)};
}

}  // namespace kinscope::pedigree
