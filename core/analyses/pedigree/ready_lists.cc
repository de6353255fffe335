#include "core/analyses/pedigree/ready_lists.h"

#include <algorithm>

#include "core/kinship/path_sets.h"

namespace kinscope::pedigree {
namespace {

using Paths = std::vector<kinship::Path>;

Paths chained(std::initializer_list<Paths> lists) {
  Paths all;
  for (const Paths& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

Paths inAllSexes(std::initializer_list<const char*> routes) {
  Paths all;
  for (const char* route : routes) all = chained({all, bySex(kinship::parsePath(route))});
  return all;
}

std::vector<ReadyList> makeReadyLists() {
  using enum kinship::PathSet;
  const Paths twins = inAllSexes({"identical-twin", "twin-sibling"});
  const Paths throughTwins =
      inAllSexes({"parent.identical-twin", "parent.twin-sibling", "parent.identical-twin.child",
                  "parent.twin-sibling.child", "spouse.identical-twin", "spouse.twin-sibling"});
  // A model weighs the two sides of half-siblings alike, as no real file does, so they stay apart.
  const Paths halfAndStep =
      inAllSexes({"paternal-half-sibling", "maternal-half-sibling", "stepparent", "stepsibling"});
  const Paths adoptive = inAllSexes(
      {"adopted-person.parent", "adopted-person.sibling", "adopted-person.adopted-sibling"});
  const Paths farther =
      inAllSexes({"parent.paternal-half-sibling.child", "parent.maternal-half-sibling.child",
                  "adopted-person.parent.sibling.child"});
  return {
      {"close-kin", "Close kin", chained({twins, pathsOf(BloodRelatives), halfAndStep, adoptive})},
      {"nuclear-family", "Nuclear family", pathsOf(NuclearFamily)},
      {"blood-relatives", "Blood relatives", pathsOf(BloodRelatives)},
      {"in-laws", "In-laws", pathsOf(InLaws)},
      {"distant-in-laws", "Distant in-laws", pathsOf(DistantInLaws)},
      {"male-line", "Male line", pathsOf(MaleLine)},
      {"twins", "Twins", twins},
      {"twin-families", "Twins’ families", chained({twins, throughTwins})},
      {"half-and-step", "Half and step kin", halfAndStep},
      {"adoptive-kin", "Adoptive kin", adoptive},
      {"all-kin", "All kin",
       chained({twins, pathsOf(DistantInLaws), halfAndStep, adoptive, throughTwins, farther})}};
}

}  // namespace

const std::vector<ReadyList>& readyLists() {
  static const std::vector<ReadyList> kLists = makeReadyLists();
  return kLists;
}

const ReadyList* findReadyList(std::string_view name) {
  const std::vector<std::string> words = kinship::kinshipWords(name);
  const auto found = std::ranges::find_if(readyLists(), [&](const ReadyList& list) {
    return kinship::kinshipWords(list.name) == words;
  });
  return found == readyLists().end() ? nullptr : &*found;
}

}  // namespace kinscope::pedigree
