#include "core/kinship/plain_names.h"

#include <fmt/core.h>

#include <algorithm>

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

std::string uncapitalised(std::string text) {
  if (text.front() >= 'A' && text.front() <= 'Z') text.front() += 'a' - 'A';
  return text;
}

std::string firstWords(const Path& path, std::string_view noun) {
  return (path.adopted ? "adopted " : "") + std::string(noun);
}

std::string routeOf(const Path& path) {
  std::vector<std::string> words;
  for (const Step step : path.steps) words.push_back(spokenStep(step));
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
  const std::string child = stepWord({Relation::Child, sex});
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
  const std::string cousins = familyName(path);
  if (path.ordinary() && path == path.withSex(kMale)) return cousins + ", male line";
  if (path.ordinary() && path == path.withSex(kFemale)) return cousins + ", female line";
  return fmt::format("{}: {}’s {}", cousins, firstWords(path, startWord(path.start)),
                     routeOf(path));
}

// "brothers", "identical twin sisters", "half-siblings".
std::string siblingsWords(Step step) {
  if (!step.isTwin()) return spokenStep(step) + "s";
  const std::string twin = step.tie == Tie::Twin ? "fraternal twin" : "identical twin";
  return twin + SexedWords{" brothers", " sisters", "s"}[step.sex];
}

std::string pairName(const Path& path) {
  const Step step = path.steps.front();
  Step back = path.reversed().steps.front();
  if (step.relation == Relation::Spouse) {
    return SexedWords{"husband and wife", "wife and husband", "spouses"}[path.start];
  }
  if (step == back && !step.adopted) return siblingsWords(step);
  if (back.tie != Tie::Step) back.tie = Tie::Full;
  const auto spoken = [&](Step each) {
    return (path.adoptees() > 0 && !each.adopted ? "adoptive " : "") + spokenStep(each);
  };
  return fmt::format("{} and {}", spoken(back), spoken(step));
}

// Of an ordinary path.
std::string ordinaryFamily(const Path& path) {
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

// "half-siblings", "a stepparent": each unusual step once, whatever its sexes and side.
std::vector<std::string> tiesOf(const Path& path) {
  std::vector<std::string> ties;
  for (Step step : path.steps) {
    if (step.tie == Tie::Full) continue;
    if (step.tie == Tie::PaternalHalf || step.tie == Tie::MaternalHalf) step.tie = Tie::Half;
    ties.push_back(step.relation == Relation::Sibling
                       ? siblingsWords({step.relation, kEitherSex, step.tie})
                       : "a stepparent");
  }
  std::ranges::sort(ties);
  ties.erase(std::unique(ties.begin(), ties.end()), ties.end());
  return ties;
}

}  // namespace

std::string spokenStep(Step step) {
  std::string words = stepWord(step);
  for (std::size_t at = 0; (at = words.find('-', at + 1)) != std::string::npos;) {
    if (!std::string_view(words).substr(0, at).ends_with("half")) words[at] = ' ';
  }
  return words;
}

std::string plainName(const Path& path) {
  const bool unsexed = path == path.withSex(kEitherSex);
  const bool common = unsexed && std::ranges::count(unusualKinships(), path) > 0;
  if (path.steps.size() == 1 && !(common && path.adopted)) return capitalised(pairName(path));
  if (common || (unsexed && path.ordinary())) return familyName(path);
  const Descent descent(path);
  if (descent.cousins()) return cousinName(path);
  const std::string first = descent.blood && descent.up > 0
                                ? juniorWord(descent.up, descent.across, path.start)
                                : std::string(startWord(path.start));
  return capitalised(firstWords(path, first) + " and " + routeOf(path));
}

std::string familyName(const Path& path) {
  Path ordinary;
  for (const Step step : path.steps) ordinary.steps.push_back({step.relation});
  std::string name = uncapitalised(ordinaryFamily(ordinary));
  const std::string ties = listed(tiesOf(path));
  if (!ties.empty() && path.steps.size() == 1) {
    name = path.count(Relation::Sibling) > 0 ? ties : "stepparents";
  } else if (name == "cousins" && ties == "half-siblings") {
    name = "half-cousins";
  } else if (!ties.empty()) {
    name += " through " + ties;
  }
  if (path.adoptees() == 1) name = "adoptive " + name;
  return capitalised(path.adoptees() == 2 ? name + ", both adopted" : name);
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
    for (const Path& path : unusualKinships()) {
      add(path);
      if (path.steps.size() > 1) continue;
      for (const Path& sexed : bySex(path)) add(sexed);
    }
    return paths;
  }();
  return kPaths;
}

}  // namespace kinscope::kinship
