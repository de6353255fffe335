#include "core/uncles/simulated_conscripts.h"

#include <array>
#include <cmath>
#include <map>

#include "core/stats/random.h"

namespace kinscope {
namespace {

struct DraftTest {
  const char* title;
  double reliability;
};
// Each overall ability is followed by its four parts.
constexpr std::size_t kNonCognitive = 5;
constexpr std::array<DraftTest, 10> kDraftTests = {{{"Cognitive ability", 0.73},
                                                    {"Logical ability", 0.70},
                                                    {"Verbal ability", 0.62},
                                                    {"Spatial ability", 0.44},
                                                    {"Technical ability", 0.58},
                                                    {"Non-cognitive ability", 0.50},
                                                    {"Social maturity", 0.37},
                                                    {"Intensity", 0.45},
                                                    {"Psychological energy", 0.38},
                                                    {"Emotional stability", 0.35}}};

enum Relative { kFather, kMother, kPaternal, kMaternal, kFirstSon, kSecondSon, kRelatives };

struct Conscript {
  std::array<double, kDraftTests.size()> scores;  // missing without a record
  double born, draftAge, at13, grades, schooling, earnings;

  bool drafted() const { return !isMissing(scores[0]); }
};

struct ConscriptFamily {
  std::array<Conscript, kRelatives> people;
  int sons = 1;
  bool adoptive = false;
  bool uncleGone = false;  // the paternal uncle has died or emigrated
};

// One trait of unit variance in everybody.
std::array<double, kRelatives> drawTrait(const ConscriptsModel& model, bool adoptive,
                                         Random& random) {
  constexpr double kSpouses = 0.4, kBrothers = 0.58, kBrotherAndSister = 0.53;
  const double father = random.normal(), mother = random.relatedTo(father, kSpouses);
  const double a = adoptive ? 0 : model.fatherEffect, b = adoptive ? 0 : model.motherEffect;
  const double inherited = a * father + b * mother;
  const double luck = std::sqrt(1 - a * a - b * b - 2 * kSpouses * a * b);
  return {father,
          mother,
          random.relatedTo(father, kBrothers),
          random.relatedTo(mother, kBrotherAndSister),
          inherited + luck * random.normal(),
          inherited + luck * random.normal()};
}

ConscriptFamily drawConscripts(const ConscriptsModel& model, Random& random) {
  constexpr std::array<double, kRelatives> kRecorded = {0.85, 0, 0.6, 0.6, 0.85, 0.85};
  ConscriptFamily family{.sons = random.chance(0.3) ? 2 : 1,
                         .adoptive = random.chance(0.04),
                         .uncleGone = random.chance(0.03)};
  std::array<double, kRelatives> cognitive{}, overall{};
  for (std::size_t t = 0; t < kDraftTests.size(); ++t) {
    const std::array<double, kRelatives> own = drawTrait(model, family.adoptive, random);
    if (t % kNonCognitive == 0) overall = own;
    if (t == 0) cognitive = own;
    for (int r = 0; r < kRelatives; ++r) {
      const double ability = t % kNonCognitive == 0 ? own[r] : 0.8 * overall[r] + 0.6 * own[r];
      family.people[r].scores[t] = random.relatedTo(ability, std::sqrt(kDraftTests[t].reliability));
    }
  }
  for (int r = 0; r < kRelatives; ++r) {
    Conscript& person = family.people[r];
    const bool son = r >= kFirstSon;
    if (!random.chance(kRecorded[r] * (1 + 0.1 * std::tanh(cognitive[r]))))
      person.scores.fill(kMissing);
    person.born = std::round((son ? 1980 : 1954) + (r == kFather ? 2 : 3.5) * random.normal());
    person.draftAge = person.drafted() ? 18 + (random.chance(son ? 0.25 : 0.6) ? 1 : 0) : kMissing;
    const double at13 = random.relatedTo(cognitive[r], 0.85);
    person.at13 = random.chance(0.35) ? at13 : kMissing;
    person.grades = random.relatedTo(cognitive[r], 0.7);
    person.schooling = std::round((son ? 12.7 : 10.3) + 2.2 * random.relatedTo(cognitive[r], 0.55));
    person.earnings = std::exp((son ? 5.5 : 5.6) + 0.45 * random.relatedTo(cognitive[r], 0.3));
  }
  return family;
}

// Gathers a table row by row. Every row must put the same columns in the same order.
class RowByRow {
 public:
  void put(const std::string& name, const std::string& label, double value) {
    if (next_ == columns_.size()) columns_.push_back({name, {label}});
    columns_[next_++].values.push_back(value);
  }
  void endRow() { next_ = 0; }

  Table finish(const std::string& labelled, const std::map<double, std::string>& values) {
    Table table;
    for (Growing& column : columns_) {
      if (column.name == labelled) column.labels = {column.labels.variable, values};
      table.set(Column::numeric(column.name, std::move(column.values), column.labels));
    }
    return table;
  }

 private:
  struct Growing {
    std::string name;
    ColumnLabels labels;
    std::vector<double> values;
  };
  std::vector<Growing> columns_;
  std::size_t next_ = 0;
};

struct MaleRelative {
  int place;
  std::string name, owner;
};

std::array<MaleRelative, 4> maleRelativesOf(int son) {
  return {{{kFirstSon + son, "son", "Son’s "},
           {kFather, "father", "Father’s "},
           {kPaternal, "paternal_uncle", "Paternal uncle’s "},
           {kMaternal, "maternal_uncle", "Maternal uncle’s "}}};
}

void putSon(RowByRow& rows, const ConscriptFamily& family, double id, int son) {
  rows.put("family", "Family", id);
  rows.put("birth_order", "Birth order", son + 1);
  rows.put("adopted", "Adopted", family.adoptive ? 1 : 0);
  rows.put("uncle_gone", "The paternal uncle has died or emigrated", family.uncleGone ? 1 : 0);
  for (const auto& [place, name, owner] : maleRelativesOf(son)) {
    const Conscript& man = family.people[place];
    rows.put(name + "_born", owner + "year of birth", man.born);
    rows.put(name + "_draft_age", owner + "age at the draft", man.draftAge);
    rows.put(name + "_cognitive", owner + "cognitive ability at 18", man.scores[0]);
    rows.put(name + "_noncognitive", owner + "non-cognitive ability at 18",
             man.scores[kNonCognitive]);
    if (place == kPaternal || place == kMaternal) continue;
    rows.put(name + "_cognitive_13", owner + "cognitive ability at 13", man.at13);
    rows.put(name + "_grades", owner + "grades at 16", man.grades);
    rows.put(name + "_schooling", owner + "years of schooling", man.schooling);
    rows.put(name + "_earnings", owner + "earnings, in thousands", man.earnings);
  }
  rows.endRow();
}

void putMeasures(RowByRow& rows, const ConscriptFamily& family, double id, int son) {
  const auto& people = family.people;
  if (family.adoptive || !people[kFirstSon + son].drafted() || !people[kFather].drafted() ||
      !people[kPaternal].drafted())
    return;
  const auto men = maleRelativesOf(son);
  for (std::size_t t = 0; t < kDraftTests.size(); ++t) {
    rows.put("family", "Family", id);
    rows.put("measure", "Measure", static_cast<double>(t + 1));
    for (const auto& [place, name, owner] : men)
      rows.put(name, owner + "ability", people[place].scores[t]);
    rows.endRow();
  }
}

void putSibling(RowByRow& rows, const ConscriptFamily& family, double id, Relative parent) {
  const Conscript &own = family.people[parent],
                  &brother = family.people[parent == kFather ? kPaternal : kMaternal];
  if (isMissing(own.at13) || !brother.drafted()) return;
  rows.put("family", "Family", id);
  rows.put("sex", "Sex", parent == kFather ? 1 : 2);
  rows.put("cognitive_13", "Own cognitive ability at 13", own.at13);
  rows.put("grades", "Own grades at 16", own.grades);
  rows.put("brother_cognitive", "Brother’s cognitive ability at 18", brother.scores[0]);
  rows.endRow();
}

}  // namespace

Table simulateConscripts(const ConscriptsModel& model, ConscriptsTable table, Progress& progress) {
  RowByRow rows;
  progress.begin("Simulating families", model.families);
  for (std::size_t f = 0; f < model.families; ++f) {
    Random random(model.seed, f);
    const ConscriptFamily family = drawConscripts(model, random);
    const auto id = static_cast<double>(f + 1);
    if (table == ConscriptsTable::Siblings) {
      for (const Relative parent : {kFather, kMother}) putSibling(rows, family, id, parent);
    } else {
      for (int son = 0; son < family.sons; ++son) {
        (table == ConscriptsTable::Sons ? putSon : putMeasures)(rows, family, id, son);
      }
    }
    progress.advance();
  }
  if (table == ConscriptsTable::Siblings) return rows.finish("sex", {{1, "Men"}, {2, "Women"}});
  std::map<double, std::string> titles;
  for (const DraftTest& test : kDraftTests) titles.emplace(titles.size() + 1, test.title);
  return rows.finish("measure", titles);
}

}  // namespace kinscope
