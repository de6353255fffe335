#include "core/kinship/path.h"

#include <algorithm>
#include <map>
#include <span>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

constexpr std::array<Relation, 4> kRelations = {Relation::Parent, Relation::Child,
                                                Relation::Sibling, Relation::Spouse};

Relation inverseOf(Relation relation) {
  if (relation == Relation::Parent) return Relation::Child;
  return relation == Relation::Child ? Relation::Parent : relation;
}

// Whether the step reaches a person from outside the family in which that person was born.
bool entersFromOutside(Relation relation) {
  return relation == Relation::Parent || relation == Relation::Spouse;
}

bool entersBirthFamily(Relation relation) {
  return relation == Relation::Parent || relation == Relation::Sibling;
}

// By their words without hyphens, so that "step-father" and "halfsister" are read too.
const std::map<std::string, Step>& stepsBySpelling() {
  static const auto kSteps = [] {
    std::map<std::string, Step> steps;
    for (const Step step : allSteps()) steps.emplace(join(split(stepWord(step), '-'), ""), step);
    for (const Sex sex : kAllSexes) {
      const std::string sibling = stepWord({Relation::Sibling, sex});
      steps.emplace("identicaltwin" + sibling, Step{Relation::Sibling, sex, Tie::IdenticalTwin});
      steps.emplace("fraternaltwin" + sibling, Step{Relation::Sibling, sex, Tie::Twin});
    }
    steps.emplace("fraternaltwin", Step{Relation::Sibling, kEitherSex, Tie::Twin});
    return steps;
  }();
  return kSteps;
}

using Words = std::span<const std::string>;

// Removes the first of the words, if it is that one.
bool takeWord(Words& words, std::string_view word) {
  const bool found = !words.empty() && words.front() == word;
  if (found) words = words.subspan(1);
  return found;
}

// Removes the longest run of words at the front that names a step.
Step takeStep(Words& words, std::string_view text) {
  constexpr std::size_t kMostWords = 3;
  const bool adopted = words.size() > 1 && takeWord(words, "adopted");
  for (std::size_t length = std::min(kMostWords, words.size()); length > 0; --length) {
    const auto run = words.first(length);
    const auto found = stepsBySpelling().find(join({run.begin(), run.end()}, ""));
    if (found == stepsBySpelling().end()) continue;
    words = words.subspan(length);
    Step step = found->second;
    step.adopted = adopted;
    return step;
  }
  if (words.front() == "twin" || words.front() == "twins") {
    throw Error(
        "{} does not say which twins. Write identical-twin, or for a fraternal twin twin-brother, "
        "twin-sister or twin-sibling. If their zygosity is unknown, pool the two by their shares: "
        "0.4*man.identical-twin + 0.6*man.twin-brother.",
        inQuotes(text));
  }
  std::vector<std::string> known;
  for (const Step step : allSteps()) known.push_back(stepWord(step));
  throw Error("{} is no kinship: {} is not a relative.{} Write a path such as man.father.brother.",
              inQuotes(text), inQuotes(words.front()), didYouMean(words.front(), known));
}

void requireOrder(Step before, Step step, std::string_view text) {
  const bool outside = entersFromOutside(before.relation);
  if (outside == entersBirthFamily(step.relation)) return;
  throw Error("{} is no kinship that Kinscope follows: after {} can come {}, but not {}.",
              inQuotes(text), inQuotes(stepWord(before)),
              outside ? "a parent or a sibling" : "a child or a spouse", inQuotes(stepWord(step)));
}

// Of the first person; the reverse path does the last.
void requireAdoptable(const Path& path, std::string_view text) {
  for (std::size_t person = 0; person < path.steps.size(); ++person) {
    if (!path.isAdopted(person)) continue;
    const Step step = path.steps[person];
    if (person > 0 || !entersBirthFamily(step.relation)) {
      throw Error(
          "{} is no kinship that Kinscope follows: “adopted” marks the first or the last person, "
          "as the child of the family next on the way, as in adopted-man.father or "
          "woman.adopted-son.",
          inQuotes(text));
    }
    if (step.isTwin()) {
      throw Error("{} is no kinship: a sibling by adoption is not a twin.", inQuotes(text));
    }
  }
}

// The sex of one spouse or identical twin gives that of the other.
void settleSexes(Path& path, std::string_view text) {
  const auto settle = [&](std::size_t i) {
    Step& step = path.steps[i];
    if (!step.bindsSex()) return;
    const bool married = step.relation == Relation::Spouse;
    const auto partner = [&](Sex sex) { return married ? opposite(sex) : sex; };
    Sex& before = i == 0 ? path.start : path.steps[i - 1].sex;
    if (before == kEitherSex) before = partner(step.sex);
    if (step.sex == kEitherSex) step.sex = partner(before);
    if (step.sex == partner(before)) return;
    if (!married) throw Error("{} has identical twins of two sexes.", inQuotes(text));
    throw Error("{} has two spouses of one sex, but a couple here is a father and a mother.",
                inQuotes(text));
  };
  for (std::size_t i = 0; i < path.steps.size(); ++i) settle(i);
  for (std::size_t i = path.steps.size(); i-- > 0;) settle(i);
}

bool generalises(const Path& wide, const Path& narrow) {
  const auto covers = [](Step a, Step b) {
    const bool side = b.tie == Tie::PaternalHalf || b.tie == Tie::MaternalHalf;
    return a.relation == b.relation && admits(a.sex, b.sex) && a.adopted == b.adopted &&
           (a.tie == b.tie || (a.tie == Tie::Half && side));
  };
  return admits(wide.start, narrow.start) && wide.adopted == narrow.adopted &&
         std::ranges::equal(wide.steps, narrow.steps, covers);
}

}  // namespace

std::size_t Path::count(Relation relation) const {
  return std::count_if(steps.begin(), steps.end(),
                       [&](Step step) { return step.relation == relation; });
}

std::size_t Path::count(Tie tie) const { return std::ranges::count(steps, tie, &Step::tie); }

std::size_t Path::adoptees() const {
  return std::ranges::count(steps, true, &Step::adopted) + (adopted ? 1 : 0);
}

bool Path::passes(Sex sex) const {
  return start == sex ||
         std::any_of(steps.begin(), steps.end(), [&](Step step) { return step.sex == sex; });
}

Path Path::reversed() const {
  Path back{.start = sexOf(steps.size()), .adopted = isAdopted(steps.size())};
  for (std::size_t i = steps.size(); i-- > 0;) {
    back.steps.push_back({inverseOf(steps[i].relation), sexOf(i), steps[i].tie, isAdopted(i)});
  }
  return back;
}

Path Path::withSex(Sex sex) const {
  Path path{sex, steps, adopted};
  for (Step& step : path.steps) step.sex = sex;
  return path;
}

bool Path::includes(const Path& other) const {
  return generalises(*this, other) || generalises(*this, other.reversed());
}

std::string Path::text() const {
  std::string text = adopted ? "adopted-" : "";
  text += startWord(start);
  for (const Step step : steps) text.append(".").append(stepWord(step));
  return text;
}

std::vector<Step> allSteps() {
  std::vector<Step> steps;
  for (const Sex sex : kAllSexes) {
    for (const Relation relation : kRelations) {
      steps.push_back({relation, sex});
      if (relation != Relation::Spouse) steps.push_back({relation, sex, Tie::Step});
    }
    for (const Tie tie : {Tie::Twin, Tie::PaternalHalf, Tie::MaternalHalf, Tie::Half}) {
      steps.push_back({Relation::Sibling, sex, tie});
    }
  }
  steps.push_back({Relation::Sibling, kEitherSex, Tie::IdenticalTwin});
  return steps;
}

std::string_view startWord(Sex sex) {
  constexpr std::array<std::string_view, 3> kWords = {"man", "woman", "person"};
  return kWords[sex];
}

std::string stepWord(Step step) {
  constexpr std::array<std::array<std::string_view, 3>, 4> kWords = {
      {{"father", "mother", "parent"},
       {"son", "daughter", "child"},
       {"brother", "sister", "sibling"},
       {"husband", "wife", "spouse"}}};
  constexpr std::array<std::string_view, 7> kTies = {
      "", "twin-", "identical-twin", "paternal-half-", "maternal-half-", "half-", "step"};
  std::string word = step.adopted ? "adopted-" : "";
  word += kTies[static_cast<std::size_t>(step.tie)];
  if (step.tie != Tie::IdenticalTwin)
    word += kWords[static_cast<std::size_t>(step.relation)][step.sex];
  return word;
}

std::vector<std::string> kinshipWords(std::string_view text) {
  std::string plain = asciiLower(text);
  for (const std::string_view mark : {"’", "–", "—", "\u00a0"}) {
    for (std::size_t at = 0; (at = plain.find(mark, at)) != std::string::npos;) {
      plain.replace(at, mark.size(), mark.size(), ' ');
    }
  }
  const auto isMark = [](char c) {
    return std::string_view(".'-_,:()\t").find(c) != std::string_view::npos;
  };
  std::replace_if(plain.begin(), plain.end(), isMark, ' ');
  std::vector<std::string> words = split(plain, ' ');
  std::erase_if(words, [](const std::string& word) {
    return word.empty() || word == "s" || word == "a" || word == "and";
  });
  return words;
}

Path parsePath(std::string_view text) {
  const std::vector<std::string> all = kinshipWords(text);
  Words words = all;
  Path path;
  for (const Sex sex : kAllSexes) {
    Words rest = all;
    const bool adopted = takeWord(rest, "adopted");
    if (!takeWord(rest, startWord(sex))) continue;
    path = {.start = sex, .adopted = adopted};
    words = rest;
  }
  if (words.empty()) {
    throw Error("{} names no relative. Write a path such as man.father.brother.", inQuotes(text));
  }
  while (!words.empty()) {
    const Step step = takeStep(words, text);
    if (!path.steps.empty()) requireOrder(path.steps.back(), step, text);
    if (path.steps.size() == Path::kMostSteps) {
      throw Error("{} is too long: a path has at most {} steps.", inQuotes(text), Path::kMostSteps);
    }
    path.steps.push_back(step);
  }
  requireAdoptable(path, text);
  requireAdoptable(path.reversed(), text);
  settleSexes(path, text);
  return path;
}

}  // namespace kinscope::kinship
