#include "core/io/gedcom/records.h"

#include <algorithm>
#include <optional>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/io/lines.h"
#include "core/io/number_text.h"

namespace kinscope::gedcom {
namespace {

// "0 @I1@ INDI" or "2 DATE 24 MAY 1819".
struct Line {
  int level = 0;
  std::string_view id, tag, value;
};

std::string_view pointerIn(std::string_view text) {
  if (text.size() < 3 || text.front() != '@' || text.back() != '@' || text == "@VOID@") return {};
  return text.substr(1, text.size() - 2);
}

std::optional<Line> parseLine(std::string_view text) {
  const auto takeWord = [&] {
    const std::string_view word = text.substr(0, text.find_first_of(" \t"));
    text = trimmed(text.substr(word.size()));
    return word;
  };
  const std::string_view level = takeWord();
  if (level.size() > 2 || !std::all_of(level.begin(), level.end(), isDigit)) return std::nullopt;
  Line line{.level = std::stoi(std::string(level)), .tag = takeWord()};
  if (line.tag.starts_with('@')) line.id = pointerIn(std::exchange(line.tag, takeWord()));
  line.value = text;
  const auto inTag = [](char letter) {
    return (letter >= 'A' && letter <= 'Z') || isDigit(letter) || letter == '_';
  };
  const bool tagged =
      line.tag.starts_with('_') || std::all_of(line.tag.begin(), line.tag.end(), inTag);
  return tagged && !line.tag.empty() ? std::optional(line) : std::nullopt;
}

Tie tieOf(std::string_view word) {
  const std::string lower = asciiLower(word);
  if (lower.starts_with("adop")) return Tie::Adoption;
  const bool born = lower.empty() || lower == "birth" || lower == "natural" ||
                    lower == "biological" || lower == "unknown";
  return born ? Tie::Birth : Tie::Other;
}

class RecordParser {
 public:
  void take(const Line& line) {
    if (line.level == 0) return open(line);
    if (line.level == 1) {
      fact_ = line.tag;
      inLink_ = false;
    }
    if (line.level == 2) detail_ = line.tag;
    if (record_ == "INDI") takePerson(line, records.people.back());
    if (record_ == "FAM") takeFamily(line, records.families.back());
    if (inLink_ && line.level > 1) takeTie(line, records.links.back());
  }

  Records records;
  bool ended = false;

 private:
  static void keepFirst(std::string_view& kept, std::string_view value) {
    if (kept.empty()) kept = value;
  }

  void open(const Line& line) {
    record_ = line.tag;
    fact_ = {};
    inLink_ = false;
    names_ = 0;
    ended = record_ == "TRLR";
    if (record_ == "INDI") records.people.push_back({line.id});
    if (record_ == "FAM") records.families.push_back({line.id});
    requireTableSize(records.people.size(), 0);
  }

  void link(std::string_view child, std::string_view family, Tie tie = Tie::Birth) {
    inLink_ = !child.empty() && !family.empty();
    if (inLink_) records.links.push_back({child, family, tie, tie});
  }

  void takePerson(const Line& line, Person& person) {
    if (line.level == 1) {
      if (fact_ == "NAME" && ++names_ == 1) person.name = line.value;
      if (fact_ == "SEX") keepFirst(person.sex, line.value);
      if (fact_ == "TITL") keepFirst(person.title, line.value);
      if (fact_ == "OCCU") keepFirst(person.occupation, line.value);
      if (fact_ == "ADOP") person.adopted = true;
      if (fact_ == "FAMC") link(person.id, pointerIn(line.value));
    }
    if (line.level != 2) return;
    if (fact_ == "NAME" && names_ == 1 && line.tag == "GIVN") person.givenName = line.value;
    if (fact_ == "NAME" && names_ == 1 && line.tag == "SURN") person.surname = line.value;
    if (fact_ == "BIRT" && line.tag == "PLAC") keepFirst(person.birthPlace, line.value);
    if (fact_ == "ADOP" && line.tag == "FAMC")
      link(person.id, pointerIn(line.value), Tie::Adoption);
    if (line.tag != "DATE") return;
    if (fact_ == "BIRT") keepFirst(person.birth, line.value);
    if (fact_ == "CHR" || fact_ == "BAPM") keepFirst(person.baptism, line.value);
    if (fact_ == "DEAT") keepFirst(person.death, line.value);
    if (fact_ == "BURI" || fact_ == "CREM") keepFirst(person.burial, line.value);
  }

  void takeFamily(const Line& line, Family& family) {
    if (line.level != 1) return;
    if (fact_ == "HUSB") keepFirst(family.husband, pointerIn(line.value));
    if (fact_ == "WIFE") keepFirst(family.wife, pointerIn(line.value));
    if (fact_ == "CHIL") link(pointerIn(line.value), family.id);
  }

  // _FREL and _MREL are how Family Tree Maker and Ancestry state the tie.
  void takeTie(const Line& line, Link& last) const {
    if (line.level == 2) {
      if (line.tag == "PEDI" || line.tag == "_FREL") last.father = tieOf(line.value);
      if (line.tag == "PEDI" || line.tag == "_MREL") last.mother = tieOf(line.value);
      if (line.tag == "STAT" && asciiLower(line.value) == "disproven") {
        last.father = last.mother = Tie::Other;
      }
    } else if (detail_ == "FAMC" && line.tag == "ADOP") {
      if (line.value == "HUSB") last.mother = Tie::Birth;
      if (line.value == "WIFE") last.father = Tie::Birth;
    }
  }

  std::string_view record_, fact_, detail_;  // the open tags of levels 0, 1 and 2
  bool inLink_ = false;
  int names_ = 0;
};

}  // namespace

Records parseRecords(std::string_view text, Remarks& remarks, Progress& progress) {
  progress.begin("Reading", text.size());
  RecordParser parser;
  std::size_t strays = 0, firstStray = 0;
  bool inNote = false;
  for (std::size_t at = 0, next = 0, number = 1; at < text.size(); at = next, ++number) {
    next = nextLineStart(text, at);
    progress.advance(next - at);
    const std::string_view letters = trimmed(text.substr(at, next - at));
    if (letters.empty()) continue;
    if (letters.size() > kLongestCell) {
      throw Error("Line {} is past the limit of {} bytes.", withCommas(number),
                  withCommas(kLongestCell));
    }
    if (const std::optional<Line> line = parseLine(letters)) {
      parser.take(*line);
      inNote = line->tag == "NOTE" || line->tag == "TEXT" || line->tag.starts_with("CON");
    } else if (!inNote && strays++ == 0) {  // some programs leave line breaks in their notes
      firstStray = number;
    }
  }
  if (!parser.ended) {
    throw Error("The file is cut short: it lacks the last line, “0 TRLR”. Save or copy it again.");
  }
  if (strays > 0) {
    remarks.warnings.push_back(fmt::format("Skipped {} not GEDCOM; the first is line {}.",
                                           counted(strays, "line that is", "lines that are"),
                                           withCommas(firstStray)));
  }
  return std::move(parser.records);
}

}  // namespace kinscope::gedcom
