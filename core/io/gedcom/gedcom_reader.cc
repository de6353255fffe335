#include "core/io/gedcom/gedcom_reader.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/text_pool.h"
#include "core/io/column_choices.h"
#include "core/io/encoding.h"
#include "core/io/gedcom/ansel.h"
#include "core/io/gedcom/gedcom_date.h"
#include "core/io/gedcom/parents.h"
#include "core/io/stored_values.h"

namespace kinscope {
namespace gedcom {
namespace {

// Empty where detection does better: many files that claim ANSI or ASCII are something else.
std::string statedEncoding(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 1 << 14);
  const std::size_t at = head.find("1 CHAR ");
  if (at == std::string_view::npos || isUtf8(bytes)) return {};
  const std::string name = asciiLower(head.substr(at + 7, 5));
  if (name == "ibmpc") return "CP437";
  if (name == "macin") return "Macintosh";
  return name == "ansel" ? "ANSEL" : "";
}

std::string singleSpaced(std::string_view text) { return join(splitAtSpaces(text), " "); }

// The surname stands between slashes: Anna /Berg/ jr.
std::string namePart(const Person& person, std::size_t part, std::string_view stated) {
  const std::vector<std::string> parts = split(person.name, '/');
  const std::string written = part < parts.size() ? singleSpaced(parts[part]) : "";
  return written.empty() || (parts.size() == 1 && !stated.empty()) ? std::string(stated) : written;
}

std::string sexOf(const Person& person) {
  const std::string sex = asciiLower(person.sex.substr(0, 1));
  return sex == "m" ? "M" : sex == "f" ? "F" : "";
}

struct Life {
  Date birth, death;
  double span = kMissing;
};

class LifeReader {
 public:
  Life lifeOf(const Person& person) {
    constexpr double kLongestLife = 123, kDaysPerYear = 365.2425;
    Life life{dateOf(person.birth, person.baptism), dateOf(person.death, person.burial)};
    life.span = std::round((life.death.day - life.birth.day) / kDaysPerYear * 100) / 100;
    if (isMissing(life.span)) life.span = life.death.year - life.birth.year;
    if (life.span < 0 || life.span > kLongestLife) {
      impossible_.push_back(inQuotes(person.id));
      life.span = kMissing;
    }
    return life;
  }

  void remark(Remarks& remarks) const {
    if (!vague_.empty()) {
      remarks.notes.push_back(fmt::format(
          "The year is missing for {} with none, or with only a bound or a wide range: {}.",
          counted(vague_.size(), "date"), listed(vague_, "and", 2)));
    }
    if (!impossible_.empty()) {
      remarks.notes.push_back(fmt::format(
          "The lifespan is missing where the dates give less than 0 or more than 123 years: {}.",
          listed(impossible_, "and", 3)));
    }
  }

 private:
  // A baptism or a burial stands in for a date that is not known.
  Date dateOf(std::string_view own, std::string_view near) {
    if (const Date date = parseDate(own); !isMissing(date.year)) return date;
    const double year = parseDate(near).year;
    if (isMissing(year) && !own.empty()) vague_.push_back(inQuotes(own));
    return {.year = year, .approximate = !isMissing(year)};
  }

  std::vector<std::string> vague_, impossible_;
};

// Makes columns from a function of the row.
class PersonColumns {
 public:
  explicit PersonColumns(std::size_t rows) : rows_(rows) {}

  template <typename Cell>
  void addText(const char* name, const char* label, Cell cell) {
    TextPool pool;
    std::vector<Code> codes(rows_);
    for (std::size_t row = 0; row < rows_; ++row) codes[row] = pool.add(cell(row));
    add(Column::text(name, Categories{std::move(codes), pool.strings()}, {label}));
  }
  template <typename Cell>
  void addNumbers(const char* name, const char* label, Cell cell) {
    std::vector<double> values(rows_);
    for (std::size_t row = 0; row < rows_; ++row) values[row] = cell(row);
    ColumnLabels labels = std::is_same_v<decltype(cell(0)), bool> ? truthLabels() : ColumnLabels();
    labels.variable = label;
    add(Column::numeric(name, std::move(values), std::move(labels)));
  }

  Table chosen(const ReadOptions& options) {
    const ColumnChoices choices(names_, options);
    for (std::size_t j = 0; j < names_.size(); ++j) {
      if (!choices.loads(j)) columns_[j].reset();
    }
    return choices.apply(std::move(columns_), TextCells::Typed);
  }

 private:
  void add(Column column) {
    names_.push_back(column.name());
    columns_.emplace_back(std::move(column));
  }

  std::size_t rows_;
  std::vector<std::string> names_;
  std::vector<std::optional<Column>> columns_;
};

Table tableOfPeople(const Records& records, const ReadOptions& options, std::size_t enoughRows,
                    Remarks& remarks) {
  const std::vector<Person>& people = records.people;
  if (people.empty()) throw Error("The tree has no people in it.");
  const std::vector<Parents> parents = parentsOf(records, remarks);
  LifeReader reader;
  std::vector<Life> lives;
  lives.reserve(people.size());
  for (const Person& person : people) lives.push_back(reader.lifeOf(person));
  reader.remark(remarks);

  using I = std::size_t;
  PersonColumns columns(std::min(people.size(), enoughRows));
  columns.addText("id", "", [&](I i) { return people[i].id; });
  columns.addText("father_id", "", [&](I i) { return parents[i].rearing().father; });
  columns.addText("mother_id", "", [&](I i) { return parents[i].rearing().mother; });
  columns.addText("sex", "Sex", [&](I i) { return sexOf(people[i]); });
  columns.addText("given_name", "Given name",
                  [&](I i) { return namePart(people[i], 0, people[i].givenName); });
  columns.addText("surname", "Surname",
                  [&](I i) { return namePart(people[i], 1, people[i].surname); });
  columns.addNumbers("birth_year", "Year of birth", [&](I i) { return lives[i].birth.year; });
  columns.addNumbers("death_year", "Year of death", [&](I i) { return lives[i].death.year; });
  columns.addNumbers("lifespan", "Lifespan in years", [&](I i) { return lives[i].span; });
  columns.addNumbers("dates_approximate", "A year is approximate",
                     [&](I i) { return lives[i].birth.approximate || lives[i].death.approximate; });
  columns.addText("birth_place", "Place of birth", [&](I i) { return people[i].birthPlace; });
  columns.addText("occupation", "Occupation", [&](I i) { return people[i].occupation; });
  columns.addText("title", "Title", [&](I i) { return people[i].title; });
  columns.addNumbers("adopted", "Adopted", [&](I i) { return parents[i].adopted; });
  const auto hasAdoptive = [](const Parents& each) { return each.adoptive.known(); };
  if (const auto count = std::count_if(parents.begin(), parents.end(), hasAdoptive); count > 0) {
    columns.addText("birth_father_id", "", [&](I i) { return parents[i].birth.father; });
    columns.addText("birth_mother_id", "", [&](I i) { return parents[i].birth.mother; });
    remarks.notes.push_back(fmt::format(
        "For {}, “father_id” and “mother_id” are the adoptive parents. For blood relatives alone, "
        "use “birth_father_id” and “birth_mother_id”.",
        counted(count, "adopted person", "adopted people")));
  }
  return columns.chosen(options);
}

}  // namespace
}  // namespace gedcom

bool isGedcom(std::string_view bytes) {
  std::string start(bytes.substr(0, 64));
  std::erase_if(start, [](char letter) { return letter == '\0' || (letter & 0x80) != 0; });
  const std::string_view text = trimmed(start);
  return trimmed(text.substr(0, text.find_first_of("\r\n"))) == "0 HEAD";
}

Reading readGedcom(std::string_view bytes, const ReadOptions& options, Progress& progress,
                   std::size_t enoughRows) {
  const std::string encoding =
      options.encoding.empty() ? gedcom::statedEncoding(bytes) : options.encoding;
  const bool ansel = asciiLower(encoding) == "ansel";
  const std::string converted = ansel ? gedcom::fromAnsel(bytes) : "";
  const DecodedText decoded(ansel ? converted : bytes, ansel ? "" : encoding);
  Remarks remarks = decoded.remarks();
  const gedcom::Records records = gedcom::parseRecords(decoded.text(), remarks, progress);
  Reading reading{gedcom::tableOfPeople(records, options, enoughRows, remarks), FileFormat::Gedcom,
                  options};
  reading.detected.encoding = ansel ? "ANSEL" : decoded.encoding();
  remarks.prependTo(reading.table);
  return reading;
}

}  // namespace kinscope
