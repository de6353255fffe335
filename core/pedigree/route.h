#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/kinship/path.h"

namespace kinscope::pedigree {

// A kinship as it is counted: outwards from the pair's family, to both sides.
//
// The family is the sibship of the path's sibling step, if it has exactly one; else the couple of
// its middle spouse step; else its oldest person, with his or her children. That step is the pivot.
struct Route {
  explicit Route(const kinship::Path& kinship);

  // The kinship or its reverse, alike for both. A line of descent runs downwards.
  kinship::Path path;
  std::size_t pivot = 0;  // it leads from the person of this number to the next

  // Sibling, Spouse or Child.
  kinship::Relation family() const { return path.steps[pivot].relation; }
  // The steps to the first person and to the last. Each begins with the step across the pivot.
  std::array<std::vector<kinship::Step>, 2> halves() const;
};

// Follows the halves of many routes at once, so that a walk which several of them share is taken
// only once. A state is the set of halves that a walk has matched so far.
class HalfMatcher {
 public:
  using StateId = std::uint32_t;
  // No step leads back to the start, so it also stands for a walk that matches nothing.
  static constexpr StateId kStart = 0;

  struct State {
    std::array<std::array<StateId, 3>, 4> next{};  // by relation and sex
    std::vector<kinship::Relation> relations;      // that lead on
    std::vector<std::uint32_t> ending;             // the halves that end here
    std::vector<bool> matches;                     // by half

    StateId after(kinship::Relation relation, kinship::Sex sex) const {
      return next[static_cast<std::size_t>(relation)][sex];
    }
  };

  explicit HalfMatcher(const std::vector<Route>& routes);

  const State& operator[](StateId state) const { return states_[state]; }
  std::size_t halves() const { return halves_.size(); }
  const std::array<std::uint32_t, 2>& halvesOf(std::size_t route) const { return ofRoute_[route]; }
  // Those with that left half.
  const std::vector<std::uint32_t>& routesFrom(std::size_t half) const { return fromHalf_[half]; }

 private:
  StateId stateOf(std::size_t depth, const std::vector<bool>& matches);

  std::vector<std::vector<kinship::Step>> halves_;
  std::vector<std::array<std::uint32_t, 2>> ofRoute_;
  std::vector<std::vector<std::uint32_t>> fromHalf_;
  std::vector<State> states_;
  std::vector<std::size_t> depths_;
};

}  // namespace kinscope::pedigree
