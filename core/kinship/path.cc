#include "core/kinship/path.h"

#include <algorithm>
#include <optional>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

constexpr std::array<Sex, 3> kAllSexes = {kMale, kFemale, kEitherSex};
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

Step stepOf(const std::string& word, std::string_view text) {
  std::vector<std::string> known;
  for (const Relation relation : kRelations) {
    for (const Sex sex : kAllSexes) {
      if (stepWord({relation, sex}) == word) return {relation, sex};
      known.emplace_back(stepWord({relation, sex}));
    }
  }
  throw Error("{} is no kinship: {} is not a relative.{} Write a path such as man.father.brother.",
              inQuotes(text), inQuotes(word), didYouMean(word, known));
}

void requireOrder(Step before, Step step, std::string_view text) {
  const bool outside = entersFromOutside(before.relation);
  const bool birthFamily = step.relation == Relation::Parent || step.relation == Relation::Sibling;
  if (outside == birthFamily) return;
  throw Error("{} is no kinship that Kinscope follows: after {} can come {}, but not {}.",
              inQuotes(text), inQuotes(stepWord(before)),
              outside ? "a parent or a sibling" : "a child or a spouse", inQuotes(stepWord(step)));
}

// The sex of one spouse gives that of the other.
void settleSpouses(Path& path, std::string_view text) {
  for (std::size_t i = 0; i < path.steps.size(); ++i) {
    if (path.steps[i].relation != Relation::Spouse) continue;
    Sex& before = i == 0 ? path.start : path.steps[i - 1].sex;
    Sex& after = path.steps[i].sex;
    if (before == kEitherSex) before = opposite(after);
    if (after == kEitherSex) after = opposite(before);
    if (after != opposite(before)) {
      throw Error("{} has two spouses of one sex, but a couple here is a father and a mother.",
                  inQuotes(text));
    }
  }
}

bool generalises(const Path& wide, const Path& narrow) {
  return admits(wide.start, narrow.start) &&
         std::equal(
             wide.steps.begin(), wide.steps.end(), narrow.steps.begin(), narrow.steps.end(),
             [](Step a, Step b) { return a.relation == b.relation && admits(a.sex, b.sex); });
}

}  // namespace

std::size_t Path::count(Relation relation) const {
  return std::count_if(steps.begin(), steps.end(),
                       [&](Step step) { return step.relation == relation; });
}

bool Path::passes(Sex sex) const {
  return start == sex ||
         std::any_of(steps.begin(), steps.end(), [&](Step step) { return step.sex == sex; });
}

Path Path::reversed() const {
  Path back{sexOf(steps.size())};
  for (std::size_t i = steps.size(); i-- > 0;) {
    back.steps.push_back({inverseOf(steps[i].relation), sexOf(i)});
  }
  return back;
}

Path Path::withSex(Sex sex) const {
  Path path{sex, steps};
  for (Step& step : path.steps) step.sex = sex;
  return path;
}

bool Path::includes(const Path& other) const {
  return generalises(*this, other) || generalises(*this, other.reversed());
}

std::string Path::text() const {
  std::string text(startWord(start));
  for (const Step step : steps) text.append(".").append(stepWord(step));
  return text;
}

std::string_view startWord(Sex sex) {
  constexpr std::array<std::string_view, 3> kWords = {"man", "woman", "person"};
  return kWords[sex];
}

std::string_view stepWord(Step step) {
  constexpr std::array<std::array<std::string_view, 3>, 4> kWords = {
      {{"father", "mother", "parent"},
       {"son", "daughter", "child"},
       {"brother", "sister", "sibling"},
       {"husband", "wife", "spouse"}}};
  return kWords[static_cast<std::size_t>(step.relation)][step.sex];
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
  const std::vector<std::string> words = kinshipWords(text);
  Path path;
  auto word = words.begin();
  for (const Sex sex : kAllSexes) {
    if (words.empty() || words.front() != startWord(sex)) continue;
    path.start = sex;
    ++word;
  }
  if (word == words.end()) {
    throw Error("{} names no relative. Write a path such as man.father.brother.", inQuotes(text));
  }
  for (; word != words.end(); ++word) {
    const Step step = stepOf(*word, text);
    if (!path.steps.empty()) requireOrder(path.steps.back(), step, text);
    if (path.steps.size() == Path::kMostSteps) {
      throw Error("{} is too long: a path has at most {} steps.", inQuotes(text), Path::kMostSteps);
    }
    path.steps.push_back(step);
  }
  settleSpouses(path, text);
  return path;
}

}  // namespace kinscope::kinship
