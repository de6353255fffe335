#include "core/analyses/pedigree/kinship_list.h"

#include <algorithm>

#include "core/analyses/kinship/labels.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"

namespace kinscope::pedigree {

using kinship::Path;
using kinship::PathSet;

KinshipList readKinships(const std::vector<std::string>& entries) {
  constexpr std::size_t kMostKinships = 1000;
  const auto sets = kinship::pathSetChoices(PathSet::NuclearFamily);
  KinshipList list;
  const auto add = [&](const Path& path, std::string key, bool fromList) {
    const auto same = [&](const Path& other) {
      return fromList ? other.sameKinship(path) : other == path;
    };
    if (std::any_of(list.paths.begin(), list.paths.end(), same)) return;
    list.paths.push_back(path);
    list.keys.push_back(std::move(key));
    list.fromList.push_back(fromList);
  };
  for (const std::string& entry : entries) {
    const auto set = std::find_if(sets.begin(), sets.end(), [&](const auto& each) {
      return kinship::kinshipWords(each.name) == kinship::kinshipWords(entry);
    });
    if (set != sets.end()) {
      for (const Path& path : pathsOf(set->value)) add(path, path.text(), true);
    } else {
      const Path path = kinship::parseKinship(entry);
      const bool dotted = entry.find('.') != std::string::npos;
      add(path, dotted ? std::string(trimmed(entry)) : path.text(), false);
    }
    if (list.paths.size() > kMostKinships) {
      throw Error("There are more than {} kinships. Choose fewer.", withCommas(kMostKinships));
    }
  }
  return list;
}

std::vector<Keyword> kinshipSuggestions() {
  std::vector<Keyword> keywords;
  for (const Choice<PathSet>& set : kinship::pathSetChoices(PathSet::NuclearFamily)) {
    std::string words = set.name;
    words.replace(0, 1, 1, static_cast<char>(words.front() - 'a' + 'A'));
    if (set.value != PathSet::InLaws) words[words.find('-')] = ' ';

    keywords.push_back(
        {set.name, fmt::format("{} (list of {})", words, pathsOf(set.value).size())});
  }
  for (const Path& path : kinship::namedKinships())
    keywords.push_back({path.text(), plainName(path)});
  return keywords;
}

}  // namespace kinscope::pedigree
