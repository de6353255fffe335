#include "core/io/gedcom/parents.h"

#include <map>
#include <set>
#include <unordered_map>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope::gedcom {
namespace {

template <typename Record>
std::unordered_map<std::string_view, std::size_t> placesById(const std::vector<Record>& records) {
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (records[i].id.empty() || places.emplace(records[i].id, i).second) continue;
    throw Error("Two records have the id {}. Export the tree again.", inQuotes(records[i].id));
  }
  return places;
}

// One link for each child and family, in the order of the file. A stated tie outweighs the default.
std::vector<Link> joinedLinks(const std::vector<Link>& stated) {
  std::vector<Link> links;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> places;
  for (const Link& link : stated) {
    const auto [place, added] = places.try_emplace({link.child, link.family}, links.size());
    if (added) links.push_back(link);
    Link& joined = links[place->second];
    if (joined.father == Tie::Birth) joined.father = link.father;
    if (joined.mother == Tie::Birth) joined.mother = link.mother;
  }
  return links;
}

std::string someIds(const std::set<std::string_view>& ids) {
  std::vector<std::string> quoted;
  quoted.reserve(ids.size());
  for (const std::string_view id : ids) quoted.push_back(inQuotes(id));
  return listed(quoted, "and", 3);
}

}  // namespace

std::vector<Parents> parentsOf(const Records& records, Remarks& remarks) {
  const auto people = placesById(records.people), families = placesById(records.families);
  std::vector<Parents> all(records.people.size());
  std::vector<bool> linkedByAdoption(all.size());
  std::set<std::string_view> absent, disputed, stepchildren;
  for (const Link& link : joinedLinks(records.links)) {
    const auto child = people.find(link.child), place = families.find(link.family);
    if (child == people.end() || place == families.end()) {
      absent.insert(child == people.end() ? link.child : link.family);
      continue;
    }
    const Family& family = records.families[place->second];
    Parents& parents = all[child->second];
    const bool birthParent = (link.father == Tie::Birth && !family.husband.empty()) ||
                             (link.mother == Tie::Birth && !family.wife.empty());
    const auto take = [&](std::string_view id, Tie tie, std::string_view Couple::*role) {
      if (tie == Tie::Adoption) linkedByAdoption[child->second] = true;
      if (id.empty()) return;
      if (!people.contains(id)) absent.insert(id);
      if (tie == Tie::Other || (tie == Tie::Adoption && birthParent)) {
        stepchildren.insert(link.child);
        return;
      }
      Couple& couple = tie == Tie::Birth ? parents.birth : parents.adoptive;
      std::string_view& kept = couple.*role;
      if (kept.empty()) kept = id;
      if (kept != id) disputed.insert(link.child);
    };
    take(family.husband, link.father, &Couple::father);
    take(family.wife, link.mother, &Couple::mother);
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].adopted = all[i].adoptive.known() || (records.people[i].adopted && !linkedByAdoption[i]);
  }
  if (!disputed.empty()) {
    remarks.warnings.push_back(
        fmt::format("{} more than one father or mother, and the first is taken: {}.",
                    counted(disputed.size(), "person has", "people have"), someIds(disputed)));
  }
  if (!absent.empty()) {
    remarks.warnings.push_back(fmt::format("The tree refers to {} that it lacks: {}.",
                                           counted(absent.size(), "record"), someIds(absent)));
  }
  if (!stepchildren.empty()) {
    remarks.notes.push_back(fmt::format("The step and foster parents of {} are left out.",
                                        counted(stepchildren.size(), "person", "people")));
  }
  return all;
}

}  // namespace kinscope::gedcom
