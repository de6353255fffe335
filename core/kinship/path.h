#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kinscope::kinship {

// Male and Female index the arrays that hold one entry per sex.
enum Sex : std::uint8_t { kMale, kFemale, kEitherSex };
inline constexpr std::array<Sex, 2> kSexes = {kMale, kFemale};
template <typename T>
using BySex = std::array<T, 2>;

constexpr Sex opposite(Sex sex) { return sex == kEitherSex ? sex : sex == kMale ? kFemale : kMale; }
constexpr bool admits(Sex wanted, Sex actual) { return wanted == kEitherSex || wanted == actual; }

enum class Relation : std::uint8_t { Parent, Child, Sibling, Spouse };

// To the relative of that relation and sex.
struct Step {
  Relation relation = Relation::Parent;
  Sex sex = kEitherSex;
  bool operator==(const Step&) const = default;
};

// A kinship, as a walk from one person to a relative: man.father.sister.son. After a parent or a
// spouse comes a parent or a sibling, and after a sibling or a child comes a child or a spouse. So
// a walk never doubles back, and its reverse is a walk too. Spouses are of opposite sexes.
struct Path {
  static constexpr std::size_t kMostSteps = 40;

  Sex start = kEitherSex;
  std::vector<Step> steps;

  // Person 0 is the start.
  Sex sexOf(std::size_t person) const { return person == 0 ? start : steps[person - 1].sex; }
  std::size_t count(Relation relation) const;
  // Whether a person on the way, the ends included, is given as of that sex.
  bool passes(Sex sex) const;

  // The same kinship, seen from the relative.
  Path reversed() const;
  // With every person of that sex. Unless it is kEitherSex, the path must have no spouse.
  Path withSex(Sex sex) const;
  // Whether `other` or its reverse is this path, or this path with more of the sexes given.
  bool includes(const Path& other) const;
  bool sameKinship(const Path& other) const { return *this == other || reversed() == other; }

  std::string text() const;
  bool operator==(const Path&) const = default;
};

// "man", "woman" or "person"; "father", "mother" or "parent", and so on.
std::string_view startWord(Sex sex);
std::string_view stepWord(Step step);

// The words of `text` in lower case, without punctuation, possessive endings and "and".
std::vector<std::string> kinshipWords(std::string_view text);

// Reads "man.father.brother" or "a man's father's brother"; with no first word, the walk starts
// from either sex. Throws an Error that says what is wrong. parseKinship() also knows plain names.
Path parsePath(std::string_view text);

}  // namespace kinscope::kinship
