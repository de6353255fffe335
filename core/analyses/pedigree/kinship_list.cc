#include "core/analyses/pedigree/kinship_list.h"

#include <algorithm>

#include "core/analyses/pedigree/ready_lists.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"

namespace kinscope::pedigree {
namespace {

using kinship::Path;
using kinship::Pool;
using kinship::Sex;
using kinship::Tie;

// With the twins of that step of one sex, and of that kind.
Path withTwins(Path path, std::size_t step, Sex sex, Tie tie) {
  (step == 0 ? path.start : path.steps[step - 1].sex) = path.steps[step].sex = sex;
  path.steps[step].tie = tie;
  return kinship::parsePath(path.text());  // which gives their spouses a sex
}

// The part with twins of both kinds at that step. Nothing is left of twins of two sexes.
std::vector<Pool::Part> bothZygosities(const Pool::Part& part, std::size_t step, double identical) {
  using namespace kinship;
  const Sex from = part.path.sexOf(step), to = part.path.sexOf(step + 1);
  const Sex sex = from == kEitherSex ? to : from;
  if (!admits(to, sex)) return {};
  std::vector<Pool::Part> parts = {
      {withTwins(part.path, step, sex, Tie::IdenticalTwin), part.share * identical}};
  const double fraternal = part.share * (1 - identical) / (sex == kEitherSex ? 2 : 1);
  for (const Sex each : kSexes) {
    if (admits(sex, each))
      parts.push_back({withTwins(part.path, step, each, Tie::Twin), fraternal});
  }
  return parts;
}

std::optional<Pool> unknownFormOf(const Path& path, double identical) {
  constexpr std::size_t kMostTwinSteps = 3;
  if (path.count(Tie::Twin) + path.count(Tie::IdenticalTwin) > kMostTwinSteps) return std::nullopt;
  Pool pool = Pool::of(path);
  for (std::size_t step = 0; step < path.steps.size(); ++step) {
    if (path.steps[step].tie != Tie::Twin && path.steps[step].tie != Tie::IdenticalTwin) continue;
    std::vector<Pool::Part> parts;
    for (const Pool::Part& part : pool.parts) {
      std::ranges::copy(bothZygosities(part, step, identical), std::back_inserter(parts));
    }
    pool.parts = std::move(parts);
  }
  return pool.parts.size() > 1 ? std::optional(pool) : std::nullopt;
}

}  // namespace

KinshipList readKinships(const std::vector<std::string>& entries) {
  constexpr std::size_t kMostKinships = 1000;
  KinshipList list;
  const auto add = [&](const Path& path, std::string key, bool fromList) {
    const Path back = fromList ? path.reversed() : path;
    const auto same = [&](const ListedKinship& other) {
      return other.path() == path || other.path() == back;
    };
    if (std::ranges::none_of(list, same))
      list.push_back({Pool::of(path), std::move(key), fromList});
  };
  for (const std::string& entry : entries) {
    if (const ReadyList* ready = findReadyList(entry)) {
      for (const Path& path : ready->paths) add(path, path.text(), true);
    } else if (entry.find_first_of("+*") != std::string::npos) {
      throw Error(
          "{} pools kinships, but they are counted one by one. List each of them. Twins of unknown "
          "zygosity get their pooled row unasked.",
          inQuotes(entry));
    } else {
      const Path path = kinship::parseKinship(entry);
      const bool dotted = entry.find('.') != std::string::npos;
      add(path, dotted ? std::string(trimmed(entry)) : path.text(), false);
    }
    if (list.size() > kMostKinships) {
      throw Error("There are more than {} kinships. Choose fewer.", withCommas(kMostKinships));
    }
  }
  return list;
}

KinshipList withUnknownZygosity(const KinshipList& list, double identical) {
  // Backwards, so that each pool follows the last kinship that leads to it.
  KinshipList longer;
  for (auto each = list.rbegin(); each != list.rend(); ++each) {
    const std::optional<Pool> pool = unknownFormOf(each->path(), identical);
    const auto same = [&](const ListedKinship& other) {
      return !other.pool.single() && other.path().sameKinship(pool->first());
    };
    if (pool && std::ranges::none_of(longer, same)) longer.push_back({*pool, pool->text(), true});
    longer.push_back(*each);
  }
  return {longer.rbegin(), longer.rend()};
}

std::optional<std::string> Recorded::lackFor(const Route& route) const {
  using namespace kinship;
  const bool both = parent[kMale] && parent[kFemale], any = parent[kMale] || parent[kFemale];
  for (std::size_t i = 1; i < route.stops.size(); ++i) {
    const Bond bond = route.stops[i].bond;
    if (joinsTwins(bond) && !twins) return "the id of each pair of twins (option “twin_pair”)";
    if (needsRemarriage(bond) && !both) return "the ids of both parents";
    if (bond == Bond::Spouse && !both && !spouses)
      return "the spouse’s id, or those of both parents";
    if (bond > Bond::Sibling) continue;
    const Sex role =
        bond == Bond::Sibling ? kEitherSex : route.stops[bond == Bond::Parent ? i : i - 1].sex;
    if (role == kEitherSex ? !any : !parent[role]) {
      return fmt::format("the {}’s id", stepWord({Relation::Parent, role}));
    }
  }
  if (!adoptees && std::ranges::count(route.stops, Adoptee::Yes, &Stop::adoptee) > 0) {
    return "to know who is adopted (option “adopted”)";
  }
  return std::nullopt;
}

std::vector<Keyword> kinshipSuggestions(const Recorded& recorded) {
  const bool open = !recorded.parent[0] && !recorded.parent[1] && !recorded.twins;
  const auto possible = [&](const Path& path) { return open || !recorded.lackFor(Route(path)); };
  std::vector<Keyword> keywords;
  for (const ReadyList& list : readyLists()) {
    const auto size = std::ranges::count_if(list.paths, possible);
    if (size > 0) keywords.push_back({list.name, fmt::format("{} (list of {})", list.label, size)});
  }
  for (const Path& path : kinship::namedKinships()) {
    if (possible(path)) keywords.push_back({path.text(), plainName(path)});
  }
  return keywords;
}

}  // namespace kinscope::pedigree
