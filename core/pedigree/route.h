#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/kinship/path.h"
#include "core/pedigree/bond.h"

namespace kinscope::pedigree {

enum class Adoptee : std::uint8_t { Either, No, Yes };

// One person of a walk, and the bond that leads to him or her.
struct Stop {
  Bond bond = Bond::Parent;
  kinship::Sex sex = kinship::kEitherSex;
  Adoptee adoptee = Adoptee::Either;

  bool admits(kinship::Sex actual, bool adopted) const {
    return kinship::admits(sex, actual) && adoptee != (adopted ? Adoptee::No : Adoptee::Yes);
  }
  bool operator==(const Stop&) const = default;
};

// The people of a walk. The bond of the first has no meaning.
using Stops = std::vector<Stop>;
Stops reversed(const Stops& stops);

// A kinship as it is counted: outwards from the pair's family, to both sides.
//
// The family lies at the path's sibling step, if it has exactly one; else at its middle spouse
// step; else it is the oldest person, with his or her children. That step is the pivot.
//
// Where the walk passes through the family in which someone grew up, that person is an adoptee only
// if the path says so.
struct Route {
  // With `unknownZygosity`, the path's twins are those who may be of either kind.
  explicit Route(const kinship::Path& kinship, bool unknownZygosity = false);

  // Of the kinship or its reverse, alike for both. A line of descent runs downwards.
  Stops stops;
  std::size_t pivot = 0;  // it leads from the person of this number to the next
  bool ownReverse = false;
  // For the first person and the last: whether the other is of no later generation.
  std::array<bool, 2> younger{};

  // Never a bond that leads up.
  Bond family() const { return stops[pivot + 1].bond; }
  std::size_t count(Bond bond) const;
  // Whether it passes half or step kin.
  bool remarries() const;

  // From the pivot to one end. It begins with the step across the pivot.
  struct Half {
    Stops stops;
    bool younger = false;
    bool operator==(const Half&) const = default;
  };
  // To the first person and to the last.
  std::array<Half, 2> halves() const;
};

// Follows the halves of many routes at once, so that a walk which several of them share is taken
// only once. A state is the set of halves that a walk has matched so far.
class HalfMatcher {
 public:
  using StateId = std::uint32_t;
  // No step leads back to the start, so it also stands for a walk that matches nothing.
  static constexpr StateId kStart = 0;

  struct Turn {
    Bond bond;
    std::array<std::array<StateId, 3>, 2> next{};  // by adoption and sex

    StateId to(kinship::Sex sex, bool adopted) const { return next[adopted ? 1 : 0][sex]; }
  };
  struct State {
    std::vector<Turn> turns;            // that lead on, in the order of their bonds
    std::vector<std::uint32_t> ending;  // the halves that end here
    std::vector<bool> matches;          // by half
  };

  explicit HalfMatcher(const std::vector<Route>& routes);

  const State& operator[](StateId state) const { return states_[state]; }
  // The step across the pivot, which some route must take.
  const Turn& across(Bond pivot) const;
  const std::vector<Route::Half>& halves() const { return halves_; }
  const std::array<std::uint32_t, 2>& halvesOf(std::size_t route) const { return ofRoute_[route]; }
  // Those with that left half.
  const std::vector<std::uint32_t>& routesFrom(std::size_t half) const { return fromHalf_[half]; }

 private:
  StateId stateOf(std::size_t depth, const std::vector<bool>& matches);
  Turn turnOf(std::size_t depth, const std::vector<std::uint32_t>& going, Bond bond);

  std::vector<Route::Half> halves_;
  std::vector<std::array<std::uint32_t, 2>> ofRoute_;
  std::vector<std::vector<std::uint32_t>> fromHalf_;
  std::vector<State> states_;
  std::vector<std::size_t> depths_;
};

}  // namespace kinscope::pedigree
