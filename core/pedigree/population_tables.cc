#include "core/pedigree/population_tables.h"

#include <numeric>

#include "core/pedigree/person_columns.h"
#include "core/stats/random.h"

namespace kinscope::pedigree {
namespace {

// A word of two-letter syllables that no other code gives, with or without its accent.
std::string inventedSurname(std::size_t code, bool capitals) {
  constexpr std::string_view kConsonants = "bcdfglmnprstvz", kVowels = "aeiou";
  constexpr std::size_t kSyllables = kConsonants.size() * kVowels.size();
  const bool accented = code % 3 == 0 && !capitals;
  std::string name;
  for (std::size_t rest = code, turn = 0; rest > 0 || name.size() < 6; rest /= kSyllables) {
    turn = (turn * 11 + rest * 23 + 7) % kSyllables;
    name += {kConsonants[turn % kConsonants.size()], kVowels[turn / kConsonants.size()]};
  }
  for (char& letter : std::span(name).first(capitals ? name.size() : 1)) letter += 'A' - 'a';
  if (accented) name.replace(3, 1, std::string_view("áéíóú").substr(2 * kVowels.find(name[3]), 2));
  return name;
}

// Twice as many if each also comes in capitals.
SharedArray<std::string> surnameLabels(std::size_t count, bool alsoCapitals) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < (alsoCapitals ? 2 * count : count); ++i) {
    labels.push_back(inventedSurname(i % count, i >= count));
  }
  return labels;
}

std::vector<Person> everyoneIn(const Population& population) {
  std::vector<Person> people(population.genealogy.size());
  std::iota(people.begin(), people.end(), 0);
  return people;
}

void addTwinColumns(Table& table, const Births& births) {
  std::vector<Person> pairs(births.first.size(), kNobody);
  std::vector<Code> kinds(pairs.size(), kMissingCode);
  for (Person person = 0; person < pairs.size(); ++person) {
    const Zygosity zygosity = births.zygosity[person];
    if (zygosity != Zygosity::NoTwin) pairs[person] = births.first[person];
    if (zygosity == Zygosity::Identical) kinds[person] = 0;
    if (zygosity == Zygosity::Fraternal) kinds[person] = 1;
  }
  table.set(idColumn("twin_pair", pairs));
  table.set(
      Column::text("zygosity", Categories{std::move(kinds), std::vector<std::string>{"MZ", "DZ"}}));
}

}  // namespace

Table registerOf(const Population& population) {
  std::vector<double> generations;
  for (std::size_t i = 1; i < population.generationStarts.size(); ++i) {
    generations.resize(population.generationStarts[i], static_cast<double>(i));
  }
  Table table({idColumn("id", everyoneIn(population)),
               idColumn("father_id", population.genealogy.parent[kMale]),
               idColumn("mother_id", population.genealogy.parent[kFemale]),
               idColumn("spouse_id", population.spouse), sexColumn("sex", population.genealogy.sex),
               Column::numeric("birth_year", population.birthYear),
               Column::numeric("generation", std::move(generations)),
               Column::text("surname", Categories{population.surname[kMale],
                                                  surnameLabels(population.surnames, false)}),
               Column::numeric("outcome", population.outcome)});
  const Genealogy& people = population.genealogy;
  if (!people.births.first.empty()) addTwinColumns(table, people.births);
  if (!people.adopted.empty()) {
    table.set(Column::numeric("adopted",
                              std::vector<double>(people.adopted.begin(), people.adopted.end())));
  }
  return table;
}

Table censusOf(const Population& population, double absent, std::uint64_t seed) {
  constexpr double kInCapitals = 0.15;
  const std::vector<Person>& starts = population.generationStarts;
  Random random(seed, 1);
  std::vector<Row> present;
  std::vector<Person> partners = population.spouse;
  BySex<std::vector<Code>> names = population.surname;
  for (Person person = starts[starts.size() - 3]; person < starts.back(); ++person) {
    const Person spouse = population.spouse[person];
    const bool married = spouse != kNobody && population.spouse[spouse] == person;
    if (!married) partners[person] = kNobody;
    if (random.chance(kInCapitals)) {
      for (std::vector<Code>& each : names) each[person] += static_cast<Code>(population.surnames);
    }
    if (!random.chance(absent) || person >= starts[starts.size() - 2]) {
      present.push_back(person);
    } else if (married) {
      partners[spouse] = kNobody;
    }
  }
  const SharedArray<std::string> labels = surnameLabels(population.surnames, true);
  return Table({idColumn("id", everyoneIn(population)),
                Column::text("first_surname", Categories{std::move(names[kMale]), labels}),
                Column::text("second_surname", Categories{std::move(names[kFemale]), labels}),
                sexColumn("sex", population.genealogy.sex),
                Column::numeric("birth_year", population.birthYear),
                idColumn("partner_id", partners), Column::numeric("outcome", population.outcome),
                idColumn("true_father_id", population.genealogy.parent[kMale]),
                idColumn("true_mother_id", population.genealogy.parent[kFemale])})
      .select(present);
}

}  // namespace kinscope::pedigree
