#include "core/pedigree/route.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope::pedigree {

using kinship::Relation;
using kinship::Step;

Route::Route(const kinship::Path& kinship) : path(kinship) {
  if (!path.ordinary()) {
    throw Error("Twins, half, step and adoptive kin, such as {}, cannot be counted in a pedigree.",
                inQuotes(path.text()));
  }
  const kinship::Path back = path.reversed();
  const std::size_t length = path.steps.size();
  const bool lineal = path.count(Relation::Sibling) + path.count(Relation::Spouse) == 0;
  if (lineal ? path.count(Relation::Parent) == length : back.text() < path.text()) path = back;
  if (lineal) return;
  const Relation across = path.count(Relation::Sibling) == 1 ? Relation::Sibling : Relation::Spouse;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < length; ++i) {
    if (path.steps[i].relation == across) places.push_back(i);
  }
  // Of two steps in the middle, the one that is nearer to the middle of the path.
  const std::size_t early = places[(places.size() - 1) / 2], late = places[places.size() / 2];
  pivot = early + late + 1 < length ? late : early;
}

std::array<std::vector<Step>, 2> Route::halves() const {
  const std::vector<Step> back = path.reversed().steps;
  const auto before = static_cast<std::ptrdiff_t>(pivot);
  return {std::vector<Step>(back.end() - 1 - before, back.end()),
          std::vector<Step>(path.steps.begin() + before, path.steps.end())};
}

HalfMatcher::HalfMatcher(const std::vector<Route>& routes) {
  const auto idOf = [&](const std::vector<Step>& half) {
    const std::size_t id = std::find(halves_.begin(), halves_.end(), half) - halves_.begin();
    if (id == halves_.size()) halves_.push_back(half);
    return static_cast<std::uint32_t>(id);
  };
  for (const Route& route : routes) {
    const auto both = route.halves();
    ofRoute_.push_back({idOf(both[0]), idOf(both[1])});
  }
  fromHalf_.resize(halves_.size());
  for (std::uint32_t route = 0; route < routes.size(); ++route)
    fromHalf_[ofRoute_[route][0]].push_back(route);
  stateOf(0, std::vector<bool>(halves_.size(), true));
}

HalfMatcher::StateId HalfMatcher::stateOf(std::size_t depth, const std::vector<bool>& matches) {
  for (StateId known = 0; known < states_.size(); ++known) {
    if (depths_[known] == depth && states_[known].matches == matches) return known;
  }
  const auto id = static_cast<StateId>(states_.size());
  states_.emplace_back();
  depths_.push_back(depth);

  State state{.matches = matches};
  for (std::uint32_t half = 0; half < halves_.size(); ++half) {
    if (matches[half] && halves_[half].size() == depth) state.ending.push_back(half);
  }
  for (const Relation relation :
       {Relation::Parent, Relation::Child, Relation::Sibling, Relation::Spouse}) {
    auto& next = state.next[static_cast<std::size_t>(relation)];
    for (const kinship::Sex sex : {kinship::kMale, kinship::kFemale, kinship::kEitherSex}) {
      std::vector<bool> still(halves_.size());
      for (std::size_t half = 0; half < halves_.size(); ++half) {
        const std::vector<Step>& steps = halves_[half];
        still[half] = matches[half] && depth < steps.size() && steps[depth].relation == relation &&
                      admits(steps[depth].sex, sex);
      }
      if (std::count(still.begin(), still.end(), true) > 0) next[sex] = stateOf(depth + 1, still);
    }
    if (std::count(next.begin(), next.end(), kStart) < 3) state.relations.push_back(relation);
  }
  states_[id] = std::move(state);
  return id;
}

}  // namespace kinscope::pedigree
