#include "core/kinship/plain_names.h"

#include <algorithm>
#include <map>
#include <optional>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/path_sets.h"

namespace kinscope::kinship {
namespace {

using SexedWords = std::array<const char*, 3>;

// A blood relative: so many generations up, perhaps across to a sibling, and so many down.
struct Descent {
  explicit Descent(const Path& path)
      : up(path.count(Relation::Parent)),
        down(path.count(Relation::Child)),
        across(path.count(Relation::Sibling) > 0),
        blood(path.count(Relation::Spouse) == 0) {}

  bool cousins() const { return blood && up > 0 && down > 0; }
  std::size_t up, down;
  bool across, blood;
};

std::string capitalised(std::string text) {
  if (text.front() >= 'a' && text.front() <= 'z') text.front() += 'A' - 'a';
  return text;
}

std::string routeOf(const Path& path) {
  std::vector<std::string> words;
  for (const Step step : path.steps) words.emplace_back(stepWord(step));
  return join(words, "’s ");
}

std::string greats(std::size_t count) {
  if (count > 2) return fmt::format("{}× great-", count);
  return count == 2 ? "great-great-" : count == 1 ? "great-" : "";
}

// What a descendant of a person, or of that person's sibling, is called.
std::string juniorWord(std::size_t generations, bool across, Sex sex) {
  if (across) {
    return greats(generations - 1) + SexedWords{"nephew", "niece", "nephew or niece"}[sex];
  }
  const std::string child(stepWord({Relation::Child, sex}));
  return generations == 1 ? child : greats(generations - 2) + "grand" + child;
}

std::string cousinWords(const Descent& descent) {
  constexpr std::array<const char*, 6> kOrdinals = {"",        "second ", "third ",
                                                    "fourth ", "fifth ",  "sixth "};
  const std::size_t degree = std::min(descent.up, descent.down);
  const std::size_t removed = std::max(descent.up, descent.down) - degree;
  std::string words = degree <= kOrdinals.size() ? kOrdinals[degree - 1] + std::string("cousins")
                                                 : fmt::format("{}th cousins", degree);
  if (removed > 2) return fmt::format("{} {} times removed", words, removed);
  return words + (removed == 2 ? " twice removed" : removed == 1 ? " once removed" : "");
}

std::string cousinName(const Path& path) {
  std::string cousins = cousinWords(Descent(path));
  if (path == path.withSex(kEitherSex)) return cousins;
  if (path == path.withSex(kMale)) return cousins + ", male line";
  if (path == path.withSex(kFemale)) return cousins + ", female line";
  return fmt::format("{}: {}’s {}", cousins, startWord(path.start), routeOf(path));
}

std::string pairName(const Path& path) {
  const Step step = path.steps.front();
  if (step.relation == Relation::Spouse) {
    return SexedWords{"husband and wife", "wife and husband", "spouses"}[path.start];
  }
  if (step.relation == Relation::Sibling && step.sex == path.start) {
    return std::string(stepWord(step)) + "s";
  }
  return fmt::format("{} and {}", stepWord(path.reversed().steps.front()), stepWord(step));
}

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
      {"daughter-in-law", "child.wife"}};
  for (const auto& [word, route] : words) names.emplace(word, parsePath(route));
}

bool isPossessive(std::string_view text) {
  return text.find('\'') != std::string_view::npos || text.find("’") != std::string_view::npos;
}

// Alike for the singular and the plural, but not for "father and son" and "father's son".
std::string lookupKey(std::string_view text) {
  std::vector<std::string> words = kinshipWords(text);
  for (std::string& word : words) {
    if (word.size() > 3 && word.back() == 's') word.pop_back();
  }
  return join(words, " ") + (isPossessive(text) ? "'" : "");
}

// Up to an ancestor, perhaps across to a sibling, and down again.
Path bloodPath(std::size_t up, bool across, std::size_t down) {
  Path path{kEitherSex, std::vector<Step>(up, {Relation::Parent})};
  if (across) path.steps.push_back({Relation::Sibling});
  path.steps.insert(path.steps.end(), down, {Relation::Child});
  return path;
}

const Dictionary& dictionary() {
  static const Dictionary kNames = [] {
    Dictionary names;
    addEverydayWords(names);
    for (const Path& path : namedKinships()) {
      names.emplace(plainName(path), path);
      names.emplace(plainName(path.reversed()), path.reversed());
      names.emplace(familyName(path), path.withSex(kEitherSex));
    }
    return names;
  }();
  return kNames;
}

// The dictionary's words, and every name of blood relatives that spells out no route.
const Dictionary& namesByKey() {
  static const Dictionary kByKey = [] {
    Dictionary byKey;
    for (const auto& [name, path] : dictionary()) byKey.emplace(lookupKey(name), path);
    const auto add = [&](const Path& path) { byKey.emplace(lookupKey(plainName(path)), path); };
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
  constexpr std::size_t kLongestHeading = 8;
  const std::vector<std::string> words = kinshipWords(text);
  const std::string key = lookupKey(text);
  for (std::size_t first = 1; first < std::min(words.size(), kLongestHeading + 1); ++first) {
    const std::string route = join({words.begin() + first, words.end()}, ".");
    try {
      for (const Sex start : {kMale, kFemale, kEitherSex}) {
        const Path path = parsePath(std::string(startWord(start)) + "." + route);
        if (lookupKey(plainName(path)) == key) return path;
      }
    } catch (const Error&) {
      continue;  // the route starts later
    }
  }
  return std::nullopt;
}

}  // namespace

std::string plainName(const Path& path) {
  if (path.steps.size() == 1) return capitalised(pairName(path));
  if (path == path.withSex(kEitherSex)) return familyName(path);
  const Descent descent(path);
  if (descent.cousins()) return capitalised(cousinName(path));
  const std::string first = descent.blood && descent.up > 0
                                ? juniorWord(descent.up, descent.across, path.start)
                                : std::string(startWord(path.start));
  return capitalised(first + " and " + routeOf(path));
}

std::string familyName(const Path& path) {
  const Descent descent(path);
  if (descent.cousins()) return capitalised(cousinWords(descent));
  if (descent.blood) {
    const std::size_t generations = descent.up + descent.down;
    if (generations == 0) return "Siblings";
    if (descent.across) return capitalised(greats(generations - 1) + "uncles and aunts");
    return generations == 1 ? "Parents" : capitalised(greats(generations - 2) + "grandparents");
  }
  const std::vector<std::pair<const char*, const char*>> inLaws = {
      {"spouse", "Spouses"},
      {"spouse.parent", "Parents-in-law"},
      {"spouse.sibling", "Siblings-in-law"},
      {"parent.sibling.spouse", "Uncles and aunts by marriage"},
      {"spouse.sibling.spouse", "Spouses of siblings-in-law"},
      {"sibling.spouse.sibling", "Siblings of siblings-in-law"},
      {"parent.sibling.child.spouse", "Spouses of cousins"},
      {"parent.sibling.spouse.sibling", "Uncles and aunts of cousins"},
      {"spouse.sibling.spouse.sibling", "In-laws of siblings-in-law"},
      {"parent.sibling.spouse.sibling.child", "Cousins of cousins"}};
  const Path unsexed = path.withSex(kEitherSex);
  for (const auto& [route, name] : inLaws) {
    if (parsePath(route).sameKinship(unsexed)) return name;
  }
  return capitalised(std::max(routeOf(unsexed), routeOf(unsexed.reversed())));
}

const std::vector<Path>& namedKinships() {
  static const std::vector<Path> kPaths = [] {
    std::vector<Path> paths;
    const auto add = [&](const Path& path) {
      if (std::find(paths.begin(), paths.end(), path) == paths.end()) paths.push_back(path);
    };
    for (const Path& path : pathsOf(PathSet::DistantInLaws)) {
      add(path.withSex(kEitherSex));
      add(path);
    }
    for (std::size_t up = 2; up <= 5; ++up) {
      for (const std::size_t down : {up - 1, up}) {
        const Path cousins = bloodPath(up, true, down);
        add(cousins);
        add(cousins.withSex(kMale));
      }
    }
    for (const Path& path : pathsOf(PathSet::MaleLine)) add(path);
    return paths;
  }();
  return kPaths;
}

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
                    isPossessive(text);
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
