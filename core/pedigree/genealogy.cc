#include "core/pedigree/genealogy.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/id_references.h"

namespace kinscope::pedigree {
namespace {

// Returns whether some 0 is left, as the id of a person.
bool clearZeros(const std::vector<Column>& columns, std::size_t parentColumns, References& links) {
  std::vector<std::vector<Row>> zeros(columns.size());
  bool hasRow = false;
  std::size_t roles = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (Row row = 0; row < columns[j].size(); ++row) {
      if (!isZeroId(columns[j], row)) continue;
      zeros[j].push_back(row);
      hasRow = hasRow || links.columns[j][row] < columns[j].size();
      if (links.columns[j][row] == row) roles = 2;  // nobody is their own relative
    }
    roles += j < parentColumns && !zeros[j].empty();
  }
  if (hasRow && roles < 2) return true;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (const Row row : zeros[j]) links.columns[j][row] = kNobody;
  }
  return false;
}

// Gives parents of unknown sex that of their role, and cuts the links that contradict a sex.
void settleParents(Genealogy& people, std::size_t rows, Flaws& flaws) {
  std::vector<std::uint8_t> roles(people.size());
  for (const Sex role : kinship::kSexes) {
    for (const Person parent : people.parent[role]) {
      if (parent != kNobody) roles[parent] |= 1U << role;
    }
  }
  for (Person person = 0; person < people.size(); ++person) {
    if (people.sex[person] != kEitherSex) continue;
    const bool oneRole = roles[person] == 1 || roles[person] == 2;
    if (oneRole) people.sex[person] = roles[person] == 1 ? kMale : kFemale;
    if (person < rows) (oneRole ? flaws.sexFromChildren : flaws.unknownSex).push_back(person);
  }
  for (Row row = 0; row < rows; ++row) {
    for (const Sex role : kinship::kSexes) {
      Person& parent = people.parent[role][row];
      if (parent == kNobody) continue;
      const bool fits = people.sex[parent] == role, hasRow = parent < rows;
      if (fits && hasRow) continue;
      std::vector<Row>& list = hasRow ? flaws.wrongSexParent[role]
                               : fits ? flaws.parentWithoutRow
                                      : flaws.codeAsParent;
      if (list.empty() || list.back() != row) list.push_back(row);
      if (!fits) parent = kNobody;
    }
  }
}

void rejectSwappedParents(const GenealogyColumns& columns, const GenealogyReading& reading) {
  constexpr std::size_t kFewest = 10;
  const Sex role = columns.parent[kMale] ? kMale : kFemale;
  const std::optional<Column>& column = columns.parent[role];
  const std::vector<Person>& parents = reading.genealogy.parent[role];
  const std::vector<Row>& wrong = reading.flaws.wrongSexParent[role];
  const std::size_t right = parents.size() - std::count(parents.begin(), parents.end(), kNobody);
  if (!column || wrong.size() < kFewest || wrong.size() <= right) return;
  throw Error(
      "Most of the {} in {} are not recorded as {} ({}). Are the father and the mother "
      "swapped, or are the values of {} the other way round?",
      role == kMale ? "fathers" : "mothers", inQuotes(column->name()),
      role == kMale ? "men" : "women", rowsText(wrong), inQuotes(columns.sex.name()));
}

// A depth-first search through the ancestors, with a stack of its own since a line can be long.
void rejectCycles(const Genealogy& people, const Column& id) {
  enum class Mark : std::uint8_t { New, OnLine, Done };
  std::vector<Mark> marks(people.size(), Mark::New);
  std::vector<Person> line;
  for (Person start = 0; start < people.size(); ++start) {
    if (marks[start] == Mark::New) line.push_back(start);
    while (!line.empty()) {
      const Person person = line.back();
      marks[person] = Mark::OnLine;
      Person next = kNobody;
      for (const std::vector<Person>& parents : people.parent) {
        const Person parent = parents[person];
        if (parent != kNobody && marks[parent] != Mark::Done) next = parent;
      }
      if (next == kNobody) {
        marks[person] = Mark::Done;
        line.pop_back();
      } else if (marks[next] == Mark::New) {
        line.push_back(next);
      } else {
        line.erase(line.begin(), std::find(line.begin(), line.end(), next));
        throw Error(
            "The person with {} = {} is their own ancestor: the parents form a cycle through {}. "
            "Correct or empty one of those parents' ids.",
            inQuotes(id.name()), id.textAt(next), rowsText(line));
      }
    }
  }
}

void addSpouses(Genealogy& people, const std::vector<Person>& spouses, Flaws& flaws) {
  for (Row row = 0; row < spouses.size(); ++row) {
    const Person spouse = spouses[row];
    if (spouse == kNobody) continue;
    const Sex sex = people.sex[row];
    if (sex == kEitherSex || people.sex[spouse] != opposite(sex)) {
      flaws.ignoredSpouse.push_back(row);
    } else if (sex == kMale) {
      people.couples.push_back({row, spouse});
    } else if (spouse >= spouses.size() || spouses[spouse] != row) {
      people.couples.push_back({spouse, row});
    }
  }
}

// Fills in the parents, and returns the spouses, by row.
std::vector<Person> readRelatives(const GenealogyColumns& columns, const Column& id,
                                  GenealogyReading& reading, Progress& progress) {
  std::vector<Column> relatives;
  for (const std::optional<Column>& parent : columns.parent) {
    if (parent) relatives.push_back(*parent);
  }
  const std::size_t parentColumns = relatives.size();
  if (columns.spouse) relatives.push_back(*columns.spouse);
  Flaws& flaws = reading.flaws;
  for (Column& relative : relatives) {
    const KnownReferences known = withoutNegativeCodes(relative, id);
    const RespelledReferences padded = paddedLike(known.column, id);
    flaws.negativeIds += known.unknownRows;
    if (!padded.example.empty()) flaws.padding.push_back(padded.warning(id));
    relative = padded.column;
  }
  References links = resolveIds(id, relatives, progress);
  flaws.zeroIsPerson = clearZeros(relatives, parentColumns, links);
  for (Row row = 0; row < id.size(); ++row) {
    if (id.missingAt(row)) flaws.withoutId.push_back(row);
  }
  auto next = links.columns.begin();
  for (const Sex role : kinship::kSexes) {
    if (columns.parent[role]) reading.genealogy.parent[role] = std::move(*next++);
    reading.genealogy.parent[role].resize(links.people, kNobody);
  }
  return columns.spouse ? std::move(*next) : std::vector<Person>();
}

}  // namespace

GenealogyReading readGenealogy(const GenealogyColumns& columns, Progress& progress) {
  const std::size_t rows = columns.sex.size();
  GenealogyReading reading;
  Genealogy& people = reading.genealogy;
  for (const Sex role : kinship::kSexes) {
    people.recordsParent[role] = columns.parent[role].has_value();
    people.parent[role].assign(columns.id ? 0 : rows, kNobody);
  }
  std::vector<Person> spouses;
  if (columns.id) spouses = readRelatives(columns, *columns.id, reading, progress);
  progress.begin("Checking the pedigree", 2);

  Sexes sexes =
      readSexes(columns.sex, columns.sexValues, {people.parent[kMale], people.parent[kFemale]});
  people.sex = std::move(sexes.ofRow);
  people.sex.resize(people.parent[kMale].size(), kEitherSex);
  reading.sexValues = std::move(sexes.values);
  progress.advance();

  settleParents(people, rows, reading.flaws);
  rejectSwappedParents(columns, reading);
  if (columns.twins) {
    TwinReading twins = readTwins(*columns.twins, people.sex, people.parent);
    people.births = std::move(twins.births);
    reading.twins = twins.tally;
    reading.flaws.twins = std::move(twins.flaws);
  }
  if (columns.adopted) {
    people.adopted = readAdopted(*columns.adopted);
    people.adopted.resize(people.size());
  }
  if (columns.id) rejectCycles(people, *columns.id);
  addSpouses(people, spouses, reading.flaws);
  progress.advance();
  return reading;
}

}  // namespace kinscope::pedigree
