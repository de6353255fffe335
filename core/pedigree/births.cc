#include "core/pedigree/births.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"

namespace kinscope::pedigree {
namespace {

template <typename Meaning>
struct Glossary {
  Meaning meaning;
  std::vector<std::string> words;  // in lower case
};

// What each row means, by its value's label or else by the value itself. The rows whose value is in
// no glossary go to `unread`, and mean what an empty cell does.
template <typename Meaning>
std::vector<Meaning> meaningsOf(const Column& column, const std::vector<Glossary<Meaning>>& known,
                                Meaning ofEmpty, std::vector<Row>& unread) {
  const Categories values = categorize(column);
  const auto lookUp = [&](const std::string& text) -> std::optional<Meaning> {
    const std::string word = asciiLower(trimmed(text));
    for (const Glossary<Meaning>& each : known) {
      if (std::ranges::count(each.words, word) > 0) return each.meaning;
    }
    return std::nullopt;
  };
  std::vector<std::optional<Meaning>> byCode(values.count());
  std::vector<bool> lookedUp(values.count());
  std::vector<Meaning> meanings(column.size(), ofEmpty);
  for (Row row = 0; row < column.size(); ++row) {
    const Code code = values.codes[row];
    if (code == kMissingCode) continue;
    if (!lookedUp[code]) byCode[code] = lookUp(values.labels[code]);
    if (!lookedUp[code] && !byCode[code]) byCode[code] = lookUp(column.textAt(row));
    lookedUp[code] = true;
    if (!byCode[code]) unread.push_back(row);
    meanings[row] = byCode[code].value_or(ofEmpty);
  }
  return meanings;
}

std::vector<Zygosity> zygositiesIn(const TwinColumns& columns, std::vector<Row>& unread) {
  using enum Zygosity;
  if (!columns.zygosity) return std::vector(columns.pair.size(), Unknown);
  const auto codesIn = [](const std::string& stated) {
    std::vector<std::string> codes = split(asciiLower(stated), ',');
    for (std::string& code : codes) code = std::string(trimmed(code));
    std::erase(codes, "");
    return codes;
  };
  const std::vector<std::string> identical = codesIn(columns.identical),
                                 fraternal = codesIn(columns.fraternal);
  if (const auto both = std::ranges::find_first_of(identical, fraternal); both != identical.end()) {
    throw Error("{} cannot stand for both identical and fraternal twins.", inQuotes(*both));
  }
  return meaningsOf<Zygosity>(
      *columns.zygosity,
      {{Identical, identical},
       {Fraternal, fraternal},
       {Identical, split("mz identical monozygotic monozygous mzm mzf mzmm mzff", ' ')},
       {Fraternal,
        split("dz fraternal dizygotic dizygous dzm dzf dzmm dzff dzss dzos dos os", ' ')},
       {Unknown, split("uz xz u unknown ?", ' ')}},
      Unknown, unread);
}

// 0 and negative numbers are codes for no twin, unless just two rows have them.
bool meansNoTwin(const Column& pair, std::span<const Row> rows) {
  const Row row = rows.front();
  return rows.size() != 2 && (isZeroId(pair, row) || pair.textAt(row).starts_with('-'));
}

// Returns false, and changes nothing, if two of them have different fathers or mothers.
bool shareParents(std::span<const Row> rows, BySex<std::vector<Person>>& parents) {
  BySex<Person> common = {kNobody, kNobody};
  for (const Sex role : kinship::kSexes) {
    for (const Row row : rows) {
      const Person parent = parents[role][row];
      if (common[role] == kNobody) common[role] = parent;
      if (parent != kNobody && parent != common[role]) return false;
    }
  }
  for (const Sex role : kinship::kSexes) {
    for (const Row row : rows) parents[role][row] = common[role];
  }
  return true;
}

void addRows(std::vector<Row>& list, std::span<const Row> rows) {
  list.insert(list.end(), rows.begin(), rows.end());
}

Zygosity settlePair(std::span<const Row> pair, const std::vector<Zygosity>& recorded,
                    std::span<const Sex> sexes, TwinReading& reading) {
  using enum Zygosity;
  const auto says = [&](Zygosity zygosity) {
    return recorded[pair[0]] == zygosity || recorded[pair[1]] == zygosity;
  };
  if (sexes[pair[0]] != kEitherSex && sexes[pair[1]] == opposite(sexes[pair[0]])) {
    if (says(Identical)) addRows(reading.flaws.twoSexes, pair);
    ++reading.tally.twoSexes;
    return Fraternal;
  }
  if (says(Identical) == says(Fraternal)) {
    if (says(Identical)) addRows(reading.flaws.twoZygosities, pair);
    ++reading.tally.unknown;
    return Unknown;
  }
  ++(says(Identical) ? reading.tally.identical : reading.tally.fraternalOfOneSex);
  return says(Identical) ? Identical : Fraternal;
}

}  // namespace

void Births::extendTo(std::size_t people) {
  while (first.size() < people) first.push_back(static_cast<Person>(first.size()));
  zygosity.resize(people, Zygosity::NoTwin);
}

TwinTally::Share TwinTally::identicalAmongUnknown() const {
  const auto ratio = [](std::size_t a, std::size_t b) {
    return static_cast<double>(a) / static_cast<double>(b);
  };
  if (identical > 0 && fraternalOfOneSex > 0) {
    return {ratio(identical, identical + fraternalOfOneSex), Basis::KnownPairs};
  }
  if (twoSexes == 0 || unknown == 0) return {0.5, Basis::Nothing};
  const std::size_t fraternal = twoSexes - std::min(twoSexes, fraternalOfOneSex);
  return {1 - ratio(std::min(fraternal, unknown), unknown), Basis::Weinberg};
}

TwinReading readTwins(const TwinColumns& columns, std::span<const Sex> sexes,
                      BySex<std::vector<Person>>& parents) {
  constexpr std::size_t kLargestBirth = 9;
  TwinReading reading;
  TwinFlaws& flaws = reading.flaws;
  const std::vector<Zygosity> recorded = zygositiesIn(columns, flaws.unknownCode);
  reading.births.extendTo(sexes.size());
  std::vector<bool> paired(recorded.size());
  const GroupedRows pairs(groupsOf(columns.pair));
  for (std::size_t pair = 0; pair < pairs.count(); ++pair) {
    const std::span<const Row> rows = pairs[pair];
    if (meansNoTwin(columns.pair, rows)) continue;
    for (const Row row : rows) paired[row] = true;
    if (rows.size() == 1) {
      ++reading.tally.alone;
      continue;
    }
    // An id that many rows have may be a code, so nobody gets a parent by it.
    const auto sibling = [&](Row row) {
      return parents[kMale][row] == parents[kMale][rows[0]] &&
             parents[kFemale][row] == parents[kFemale][rows[0]];
    };
    const bool two = rows.size() == 2;
    const bool oneBirth = two ? shareParents(rows, parents)
                              : rows.size() <= kLargestBirth && std::ranges::all_of(rows, sibling);
    if (!two || !oneBirth) addRows(two ? flaws.otherParents : flaws.crowded, rows);
    if (!oneBirth) continue;
    const Zygosity zygosity = two ? settlePair(rows, recorded, sexes, reading) : Zygosity::NoTwin;
    for (const Row row : rows) {
      reading.births.first[row] = rows.front();
      reading.births.zygosity[row] = zygosity;
    }
  }

  // Whatever stands in the rows of those who are no twins, such as "singleton", does no harm.
  std::erase_if(flaws.unknownCode, [&](Row row) { return !paired[row]; });
  bool anyRead = false;
  for (Row row = 0; row < recorded.size(); ++row) {
    if (recorded[row] == Zygosity::Unknown) continue;
    anyRead = true;
    if (!paired[row]) flaws.withoutPair.push_back(row);
  }
  if (columns.zygosity && !anyRead && !flaws.unknownCode.empty()) {
    throw Error(
        "No value of {} is a zygosity such as MZ, DZ, identical or fraternal: see {}. Enter its "
        "codes as “Value for identical” and “Value for fraternal”.",
        inQuotes(columns.zygosity->name()), rowsText(flaws.unknownCode));
  }
  return reading;
}

std::vector<bool> readAdopted(const Column& column) {
  std::vector<Row> unread;
  std::vector<bool> adopted =
      meaningsOf<bool>(column,
                       {{true, split("1 true t yes y adopted adoptive", ' ')},
                        {false, split("0,false,f,no,n,not adopted,biological", ',')}},
                       false, unread);
  if (!unread.empty()) {
    throw Error(
        "{} is neither true nor false in {}. Recode it as 1 and 0, true and false, or yes and no.",
        inQuotes(column.name()), rowsText(unread));
  }
  return adopted;
}

}  // namespace kinscope::pedigree
