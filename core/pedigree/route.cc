#include "core/pedigree/route.h"

#include <algorithm>
#include <map>

namespace kinscope::pedigree {
namespace {

using kinship::Relation;

Bond bondOf(kinship::Step step, bool unknownZygosity) {
  using enum Bond;
  const bool own = step.tie == kinship::Tie::Full;
  if (step.relation == Relation::Spouse) return Spouse;
  if (step.relation == Relation::Parent) return own ? Parent : Stepparent;
  if (step.relation == Relation::Child) return own ? Child : Stepchild;
  // In the order of Tie.
  constexpr std::array kSiblings = {Sibling,      FraternalTwin, IdenticalTwin, PaternalHalf,
                                    MaternalHalf, Half,          Stepsibling};
  const Bond bond = kSiblings[static_cast<std::size_t>(step.tie)];
  return unknownZygosity && joinsTwins(bond) ? UnknownTwin : bond;
}

Stops stopsOf(const kinship::Path& path, bool unknownZygosity) {
  Stops stops = {{.sex = path.start}};
  const auto grewUp = [&](std::size_t person) {
    stops[person].adoptee = path.isAdopted(person) ? Adoptee::Yes : Adoptee::No;
  };
  for (const kinship::Step step : path.steps) {
    const std::size_t next = stops.size();
    stops.push_back({bondOf(step, unknownZygosity), step.sex});
    if (step.relation == Relation::Parent || step.relation == Relation::Sibling) grewUp(next - 1);
    if (step.relation == Relation::Child || step.relation == Relation::Sibling) grewUp(next);
  }
  return stops;
}

std::size_t pivotOf(const kinship::Path& path) {
  const Relation across = path.count(Relation::Sibling) == 1 ? Relation::Sibling : Relation::Spouse;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < path.steps.size(); ++i) {
    if (path.steps[i].relation == across) places.push_back(i);
  }
  if (places.empty()) return 0;
  // Of two steps in the middle, the one that is nearer to the middle of the path.
  const std::size_t early = places[(places.size() - 1) / 2], late = places[places.size() / 2];
  return early + late + 1 < path.steps.size() ? late : early;
}

}  // namespace

Stops reversed(const Stops& stops) {
  Stops back(stops.rbegin(), stops.rend());
  for (std::size_t i = 1; i < back.size(); ++i) back[i].bond = inverse(stops[back.size() - i].bond);
  back.front().bond = stops.front().bond;
  return back;
}

Route::Route(const kinship::Path& kinship, bool unknownZygosity) {
  const kinship::Path back = kinship.reversed();
  const bool lineal = kinship.count(Relation::Sibling) + kinship.count(Relation::Spouse) == 0;
  const bool turned = lineal ? kinship.count(Relation::Parent) > 0 : back.text() < kinship.text();
  const kinship::Path& path = turned ? back : kinship;
  stops = stopsOf(path, unknownZygosity);
  pivot = pivotOf(path);
  ownReverse = back == kinship;
  const std::size_t up = path.count(Relation::Parent), down = path.count(Relation::Child);
  younger = {up >= down, down >= up};
}

std::size_t Route::count(Bond bond) const {
  return std::ranges::count(stops.begin() + 1, stops.end(), bond, &Stop::bond);
}

bool Route::remarries() const { return std::ranges::any_of(stops, needsRemarriage, &Stop::bond); }

std::array<Route::Half, 2> Route::halves() const {
  const Stops back = reversed(stops);
  const auto before = static_cast<std::ptrdiff_t>(pivot) + 1;
  return {{{Stops(back.end() - before, back.end()), younger[0]},
           {Stops(stops.begin() + before, stops.end()), younger[1]}}};
}

HalfMatcher::HalfMatcher(const std::vector<Route>& routes) {
  const auto idOf = [&](const Route::Half& half) {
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

const HalfMatcher::Turn& HalfMatcher::across(Bond pivot) const {
  return *std::ranges::find(states_[kStart].turns, pivot, &Turn::bond);
}

HalfMatcher::StateId HalfMatcher::stateOf(std::size_t depth, const std::vector<bool>& matches) {
  for (StateId known = 0; known < states_.size(); ++known) {
    if (depths_[known] == depth && states_[known].matches == matches) return known;
  }
  const auto id = static_cast<StateId>(states_.size());
  states_.emplace_back();
  depths_.push_back(depth);

  State state{.matches = matches};
  std::map<Bond, std::vector<std::uint32_t>> going;
  for (std::uint32_t half = 0; half < halves_.size(); ++half) {
    const Stops& stops = halves_[half].stops;
    if (!matches[half]) continue;
    (stops.size() == depth ? state.ending : going[stops[depth].bond]).push_back(half);
  }
  for (const auto& [bond, halves] : going) state.turns.push_back(turnOf(depth, halves, bond));
  states_[id] = std::move(state);
  return id;
}

HalfMatcher::Turn HalfMatcher::turnOf(std::size_t depth, const std::vector<std::uint32_t>& going,
                                      Bond bond) {
  Turn turn{bond};
  for (const std::size_t adopted : {0, 1}) {
    for (const kinship::Sex sex : kinship::kAllSexes) {
      std::vector<bool> still(halves_.size());
      bool any = false;
      for (const std::uint32_t half : going) {
        if (halves_[half].stops[depth].admits(sex, adopted == 1)) still[half] = any = true;
      }
      if (any) turn.next[adopted][sex] = stateOf(depth + 1, still);
    }
  }
  return turn;
}

}  // namespace kinscope::pedigree
