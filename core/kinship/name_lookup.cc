#include <algorithm>
#include <map>
#include <optional>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/path_sets.h"
#include "core/kinship/plain_names.h"

// From words to a kinship: parseKinship().
namespace kinscope::kinship {
namespace {

using Dictionary = std::map<std::string, Path>;

void addEverydayWords(Dictionary& names) {
  const std::vector<std::pair<const char*, const char*>> words = {
      {"couples", "spouse"},
      {"husband and wife", "man.wife"},
      {"full siblings", "sibling"},
      {"parents", "parent"},
      {"children", "child"},
      {"grandparent", "parent.parent"},
      {"grandfather", "parent.father"},
      {"grandmother", "parent.mother"},
      {"grandchild", "child.child"},
      {"grandchildren", "child.child"},
      {"grandson", "child.son"},
      {"granddaughter", "child.daughter"},
      {"grandfather and grandson", "man.child.son"},
      {"grandson and grandfather", "man.parent.father"},
      {"paternal grandfather", "father.father"},
      {"maternal grandfather", "mother.father"},
      {"paternal grandmother", "father.mother"},
      {"maternal grandmother", "mother.mother"},
      {"great-grandparent", "parent.parent.parent"},
      {"great-grandfather", "parent.parent.father"},
      {"great-grandmother", "parent.parent.mother"},
      {"uncle", "parent.brother"},
      {"aunt", "parent.sister"},
      {"paternal uncle", "father.brother"},
      {"maternal uncle", "mother.brother"},
      {"paternal aunt", "father.sister"},
      {"maternal aunt", "mother.sister"},
      {"great-uncle", "parent.parent.brother"},
      {"great-aunt", "parent.parent.sister"},
      {"nephew", "sibling.son"},
      {"niece", "sibling.daughter"},
      {"nephew and uncle", "man.parent.brother"},
      {"nephew and aunt", "man.parent.sister"},
      {"niece and uncle", "woman.parent.brother"},
      {"niece and aunt", "woman.parent.sister"},
      {"uncle and nephew", "man.sibling.son"},
      {"first cousins", "parent.sibling.child"},
      {"first cousins once removed", "parent.parent.sibling.child"},
      {"male cousins", "man.parent.sibling.son"},
      {"female cousins", "woman.parent.sibling.daughter"},
      {"brother-in-law", "spouse.brother"},
      {"sister-in-law", "spouse.sister"},
      {"father-in-law", "spouse.father"},
      {"mother-in-law", "spouse.mother"},
      {"son-in-law", "child.husband"},
      {"daughter-in-law", "child.wife"},
      {"cousins-in-law", "spouse.parent.sibling.child"},
      {"co-cousins", "parent.sibling.spouse.sibling.child"},
      {"monozygotic twins", "identical-twin"},
      {"MZ twins", "identical-twin"},
      {"dizygotic twins", "twin-sibling"},
      {"DZ twins", "twin-sibling"},
      {"twin brothers", "man.twin-brother"},
      {"twin sisters", "woman.twin-sister"},
      {"opposite-sex twins", "man.twin-sister"},
      {"half first cousins", "parent.half-sibling.child"},
      {"stepchildren", "stepchild"},
      {"adopted siblings", "adopted-person.sibling"},
      {"adopted children", "adopted-child"},
      {"adoptive father", "adopted-person.father"},
      {"adoptive mother", "adopted-person.mother"},
      {"adoptive brothers", "adopted-man.brother"},
      {"adoptive sisters", "adopted-woman.sister"}};
  for (const auto& [word, route] : words) names.emplace(word, parsePath(route));
}

bool isPossessive(std::string_view text) {
  return text.find('\'') != std::string_view::npos || text.find("’") != std::string_view::npos;
}

// Alike for the singular and the plural, and with or without hyphens, but not for "father and son"
// and "father's son".
std::string lookupKey(std::string_view text) {
  std::vector<std::string> words = kinshipWords(text);
  for (std::string& word : words) {
    if (word.size() > 3 && word.back() == 's') word.pop_back();
  }
  return join(words, "") + (isPossessive(text) ? "'" : "");
}

const Dictionary& dictionary() {
  static const Dictionary kNames = [] {
    Dictionary names;
    addEverydayWords(names);
    for (const Path& path : namedKinships()) {
      names.emplace(plainName(path), path);
      names.emplace(plainName(path.reversed()), path.reversed());
      if (path.ordinary()) names.emplace(familyName(path), path.withSex(kEitherSex));
    }
    return names;
  }();
  return kNames;
}

// The pair, and the same with either person or both adopted, as far as those are kinships.
template <typename Add>
void addPairs(Path pair, const Add& add) {
  const Step step = pair.steps.front();
  if (step.tie == Tie::IdenticalTwin) pair.steps.front().sex = pair.start;
  if (step.relation == Relation::Spouse) return;
  for (const bool first : {false, true}) {
    for (const bool second : {false, true}) {
      if (first && (step.isTwin() || step.relation == Relation::Child)) continue;
      if (second && (step.isTwin() || step.relation == Relation::Parent)) continue;
      pair.adopted = first;
      pair.steps.front().adopted = second;
      add(pair);
    }
  }
}

// The dictionary's words, and every name that spells out no route.
const Dictionary& namesByKey() {
  static const Dictionary kByKey = [] {
    Dictionary byKey;
    for (const auto& [name, path] : dictionary()) byKey.emplace(lookupKey(name), path);
    const auto add = [&](const Path& path) { byKey.emplace(lookupKey(plainName(path)), path); };
    for (const Step step : allSteps()) {
      for (const Sex start : kAllSexes) addPairs({start, {step}}, add);
    }
    for (std::size_t up = 1; up <= Path::kMostSteps; ++up) {
      add(bloodPath(up, false, 0));
      for (std::size_t down = 0; down <= up && up + down < Path::kMostSteps; ++down) {
        add(bloodPath(up, true, down));
        for (const Sex sex : kSexes) {
          if (down > 0) add(bloodPath(up, true, down).withSex(sex));
        }
      }
    }
    return byKey;
  }();
  return kByKey;
}

// A name that ends in its route, such as "Nephew and mother’s brother".
std::optional<Path> findByRoute(std::string_view text) {
  constexpr std::size_t kLongestHeading = 20;
  const std::vector<std::string> words = kinshipWords(text);
  const std::string key = lookupKey(text);
  for (std::size_t first = 1; first < std::min(words.size(), kLongestHeading + 1); ++first) {
    const std::string route = join({words.begin() + first, words.end()}, ".");
    try {
      for (const Sex start : kAllSexes) {
        Path path = parsePath(std::string(startWord(start)) + "." + route);
        if (lookupKey(plainName(path)) == key) return path;
        if (std::find(words.begin(), words.begin() + first, "adopted") == words.begin() + first)
          continue;
        path = parsePath("adopted-" + path.text());
        if (lookupKey(plainName(path)) == key) return path;
      }
    } catch (const Error&) {
      continue;  // the route starts later
    }
  }
  return std::nullopt;
}

}  // namespace

Path parseKinship(std::string_view text) {
  const bool dotted = text.find('.') != std::string_view::npos;
  // "father.son" is no walk, so "Father and son" can be a name; but "brother.son" is a walk.
  if (!dotted) {
    const auto named = namesByKey().find(lookupKey(text));
    if (named != namesByKey().end()) return named->second;
    if (const std::optional<Path> routed = findByRoute(text)) return *routed;
  }
  const std::vector<std::string> words = kinshipWords(text);
  const bool walk = dotted || words.empty() || words.front() == "man" || words.front() == "woman" ||
                    isPossessive(text) || lookupKey(text) == "twin";
  try {
    return parsePath(text);
  } catch (const Error&) {
    if (walk) throw;
  }
  std::vector<std::string> names;
  for (const auto& entry : dictionary()) names.push_back(entry.first);
  throw Error("{} is no kinship that Kinscope knows.{} Or write a path such as man.father.brother.",
              inQuotes(text), didYouMean(text, names));
}

}  // namespace kinscope::kinship
