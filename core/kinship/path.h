#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kinscope::kinship {

// kMale and kFemale index the arrays that hold one entry per sex.
enum Sex : std::uint8_t { kMale, kFemale, kEitherSex };
inline constexpr std::array<Sex, 2> kSexes = {kMale, kFemale};
inline constexpr std::array<Sex, 3> kAllSexes = {kMale, kFemale, kEitherSex};
template <typename T>
using BySex = std::array<T, 2>;

constexpr Sex opposite(Sex sex) { return sex == kEitherSex ? sex : sex == kMale ? kFemale : kMale; }
constexpr bool admits(Sex wanted, Sex actual) { return wanted == kEitherSex || wanted == actual; }

enum class Relation : std::uint8_t { Parent, Child, Sibling, Spouse };

// How a relation came about. Siblings can have any of these, parents and children Full or Step.
enum class Tie : std::uint8_t {
  Full,
  Twin,  // fraternal
  IdenticalTwin,
  PaternalHalf,
  MaternalHalf,
  Half,  // on either side
  Step,
};

// To the relative of that relation and sex.
struct Step {
  Relation relation = Relation::Parent;
  Sex sex = kEitherSex;
  Tie tie = Tie::Full;
  bool adopted = false;  // the relative, who is then a child or a sibling and ends the walk

  bool isTwin() const { return tie == Tie::Twin || tie == Tie::IdenticalTwin; }
  // Whether the relative can be of sex `to`, if the person before is of sex `from`.
  bool joins(Sex from, Sex to) const {
    return relation == Relation::Spouse ? from != to : tie != Tie::IdenticalTwin || from == to;
  }
  // Whether the sex of the person before decides that of the relative.
  bool bindsSex() const { return relation == Relation::Spouse || tie == Tie::IdenticalTwin; }
  bool operator==(const Step&) const = default;
};

// A kinship, as a walk from one person to a relative: man.father.sister.son. After a parent or a
// spouse comes a parent or a sibling, and after a sibling or a child comes a child or a spouse. So
// a walk never doubles back, and its reverse is a walk too. Spouses are of opposite sexes, and
// identical twins of one.
struct Path {
  static constexpr std::size_t kMostSteps = 40;

  Sex start = kEitherSex;
  std::vector<Step> steps;
  bool adopted = false;  // the start, whose first step is then to a parent or a sibling

  // Person 0 is the start.
  Sex sexOf(std::size_t person) const { return person == 0 ? start : steps[person - 1].sex; }
  bool isAdopted(std::size_t person) const {
    return person == 0 ? adopted : steps[person - 1].adopted;
  }
  std::size_t count(Relation relation) const;
  std::size_t count(Tie tie) const;
  // 0, 1 or 2: only the ends can be.
  std::size_t adoptees() const;
  // Whether it has no twin, half, step or adoptive kin.
  bool ordinary() const { return count(Tie::Full) == steps.size() && adoptees() == 0; }
  // Whether a person on the way, the ends included, is given as of that sex.
  bool passes(Sex sex) const;

  // The same kinship, seen from the relative.
  Path reversed() const;
  // With every person of that sex. Unless it is kEitherSex, the path must have no spouse.
  Path withSex(Sex sex) const;
  // Whether `other` or its reverse is this path, or this path with more of the sexes given, or the
  // side of half-siblings.
  bool includes(const Path& other) const;
  bool sameKinship(const Path& other) const { return *this == other || reversed() == other; }

  std::string text() const;
  bool operator==(const Path&) const = default;
};

// Every step that has a word, adoption aside.
std::vector<Step> allSteps();

// "man", "woman" or "person"; "father", "stepparent", "paternal-half-sister", "adopted-son" ...
std::string_view startWord(Sex sex);
std::string stepWord(Step step);

// The words of `text` in lower case, without punctuation, possessive endings and "and".
std::vector<std::string> kinshipWords(std::string_view text);

// Reads "man.father.brother" or "a man's father's brother"; with no first word, the walk starts
// from either sex. Throws an Error that says what is wrong. parseKinship() also knows plain names.
Path parsePath(std::string_view text);

}  // namespace kinscope::kinship
