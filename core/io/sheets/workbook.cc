#include "core/io/sheets/workbook.h"

#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/limits.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

struct Relation {
  std::string type;  // the last word of its address: "worksheet"
  std::string part;
};

// A target may start at the root, or lead from its folder through "." and "..".
std::string partName(const std::string& folder, std::string target) {
  std::replace(target.begin(), target.end(), '\\', '/');
  std::vector<std::string> steps;
  for (const std::string& step : split(target.starts_with('/') ? target : folder + target, '/')) {
    if (step == ".." && !steps.empty()) steps.pop_back();
    if (step != ".." && step != "." && !step.empty()) steps.push_back(step);
  }
  return join(steps, "/");
}

// The parts that `part` refers to, by id.
std::map<std::string, Relation> relationsOf(ZipReader& archive, const std::string& part) {
  const std::string folder = part.substr(0, part.rfind('/') + 1);
  const std::string name = folder + "_rels/" + part.substr(folder.size()) + ".rels";
  std::map<std::string, Relation> relations;
  if (!archive.has(name)) return relations;
  readXml(archive, name, {.open = [&](const XmlTag& tag) {
            if (!tag.is("Relationship")) return;
            const std::string target(tag["Target"]);
            relations[std::string(tag["Id"])] = {
                std::string(tag["Type"].substr(tag["Type"].rfind('/') + 1)),
                partName(folder, target)};
          }});
  return relations;
}

std::string partOfType(const std::map<std::string, Relation>& relations, std::string_view type) {
  for (const auto& entry : relations) {
    if (entry.second.type == type) return entry.second.part;
  }
  return {};
}

std::vector<bool> readDateStyles(ZipReader& archive, const std::string& part) {
  std::vector<bool> styles;
  std::map<std::size_t, bool> custom;
  bool inCellStyles = false;
  const auto open = [&](const XmlTag& tag) {
    const std::size_t id = wholeNumberOr(tag["numFmtId"], 0);
    if (tag.is("numFmt")) custom.emplace(id, showsDate(tag["formatCode"]));
    if (tag.is("cellXfs")) inCellStyles = true;
    if (tag.is("xf") && inCellStyles)
      styles.push_back(custom.contains(id) ? custom[id] : isBuiltInDate(id));
  };
  const auto close = [&](std::string_view name, const std::string&) {
    if (name == "cellXfs") inCellStyles = false;
  };
  readXml(archive, part, {open, close});
  return styles;
}

std::vector<std::string> readSharedStrings(ZipReader& archive, const std::string& part) {
  std::vector<std::string> strings;
  RichText rich;
  readXml(archive, part,
          {[&](const XmlTag& tag) { rich.open(tag); },
           [&](std::string_view name, const std::string& text) {
             rich.close(name, text);
             if (name == "si") strings.push_back(rich.take());
           }});
  return strings;
}

}  // namespace

bool showsDate(std::string_view code) {
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (letter == 'd' || letter == 'D' || letter == 'y' || letter == 'Y') return true;
    if (code.substr(at).starts_with("mmm") || code.substr(at).starts_with("ggg")) return true;
    if (letter == '\\' || letter == '_' || letter == '*') ++at;
    if (letter == '"' || letter == '[') {
      at = std::min(code.find(letter == '[' ? ']' : '"', at + 1), code.size());
    }
  }
  return false;
}

// From 27 on they are East Asian and Thai. Some are times in one language and dates in another.
bool isBuiltInDate(std::size_t id) {
  return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 34 && id <= 36) ||
         (id >= 50 && id <= 58) || (id >= 71 && id <= 74) || id == 77 || id == 81;
}

Workbook readWorkbook(ZipReader& archive) {
  const std::string main = partOfType(relationsOf(archive, ""), "officeDocument");
  if (main.ends_with(".bin")) throw Error("It is an .xlsb file. Save it as .xlsx or CSV.");
  if (main.empty()) throw Error("It is a zip archive, not a workbook. Unpack it first.");
  const std::map<std::string, Relation> relations = relationsOf(archive, main);
  Workbook book;
  readXml(
      archive, main, {.open = [&](const XmlTag& tag) {
        if (tag["date1904"] == "1" || tag["date1904"] == "true") book.countsFrom1904 = true;
        const auto relation = relations.find(std::string(tag["id"]));
        if (!tag.is("sheet") || relation == relations.end() || relation->second.type != "worksheet")
          return;
        const bool hidden = tag["state"] == "hidden" || tag["state"] == "veryHidden";
        book.sheets.push_back({unescapedText(tag["name"]), relation->second.part, hidden});
      }});
  if (book.sheets.empty()) throw Error("It has no worksheet. Choose a data file.");
  if (const std::string part = partOfType(relations, "styles"); !part.empty()) {
    book.dateStyles = readDateStyles(archive, part);
  }
  if (const std::string part = partOfType(relations, "sharedStrings"); archive.has(part)) {
    book.sharedStrings = readSharedStrings(archive, part);
  }
  return book;
}

std::string unescapedText(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char* here = text.data() + at;
    std::uint16_t point = 0;
    if (here[0] != '_' || text.size() - at < 7 || here[1] != 'x' || here[6] != '_' ||
        std::from_chars(here + 2, here + 6, point, 16).ptr != here + 6 ||
        !utf8proc_codepoint_valid(point)) {
      plain += *here;
      continue;
    }
    if (point != 0) appendUtf8(plain, point);
    at += 6;
  }
  return plain;
}

void RichText::open(const XmlTag& tag) { phonetic_ = phonetic_ || tag.is("rPh"); }

void RichText::close(std::string_view name, const std::string& text) {
  if (name == "rPh") phonetic_ = false;
  if (name != "t" || phonetic_) return;
  text_ += unescapedText(text);
  if (text_.size() > kLongestCell) throwLongCell();
}

std::string RichText::take() { return std::exchange(text_, {}); }

std::string columnLetters(std::size_t column) {
  return (column < 26 ? "" : columnLetters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

std::size_t columnOfAddress(std::string_view address) {
  std::size_t column = 0;
  for (const char letter : address) {
    if (letter < 'A' || letter > 'Z') break;
    requireTableSize(0, column = column * 26 + (letter - 'A' + 1));
  }
  return column;
}

}  // namespace kinscope
