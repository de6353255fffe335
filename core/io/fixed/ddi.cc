#include <cmath>

#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/fixed/codebook.h"
#include "core/io/limits.h"
#include "core/io/number_text.h"
#include "core/io/xml_reader.h"

namespace kinscope {
namespace {

class DdiReader {
 public:
  void open(const XmlTag& tag) {
    if (tag.is("var")) {
      requireTableSize(0, book.variables.size() + 1);
      book.variables.push_back(
          {.field = {.name = std::string(tag["name"]), .decimals = wholeNumberOr(tag["dcml"], 0)},
           .type = ColumnType::Numeric,
           .recordTypes = splitAtSpaces(tag["rectype"])});
      within_ = Within::Variable;
    } else if (tag.is("recGrp")) {
      book.recordTypes.push_back(
          {.code = std::string(tag["rectype"]), .key = std::string(tag["keyvar"])});
      if (!tag["recidvar"].empty()) book.typeVariable = tag["recidvar"];
      within_ = Within::RecordType;
    } else if (tag.is("fileType")) {
      book.encoding = tag["charset"];
    } else if (within_ == Within::Variable) {
      openInVariable(tag, book.variables.back());
    }
  }

  void close(std::string_view name, const std::string& written) {
    const std::string_view text = trimmed(written);
    if (name == "var" || name == "recGrp") within_ = Within::Nothing;
    if (name == "format") book.delimited = asciiLower(text).find("delimited") != std::string::npos;
    if (name == "labl" && within_ == Within::RecordType) book.recordTypes.back().label = text;
    if (within_ == Within::Variable) {
      if (name == "labl") book.variables.back().labels.variable = normalizedText(text);
      if (name == "codInstr") addCodesOfNote(text, book.variables.back());
    } else if (within_ == Within::Category) {
      if (name == "catValu") code_ = text;
      if (name == "labl") addLabel(code_, text, book.variables.back());
      if (name == "catgry") within_ = Within::Variable;
    }
  }

  Codebook book{.padsLines = true};

 private:
  enum class Within { Nothing, RecordType, Variable, Category };

  void openInVariable(const XmlTag& tag, Codebook::Variable& variable) {
    if (tag.is("location")) {
      FixedField& field = variable.field;
      field.start = wholeNumberOr(tag["StartPos"], 0);
      field.end = wholeNumberOr(tag["EndPos"], field.start + wholeNumberOr(tag["width"], 0) - 1);
    } else if (tag.is("varFormat") && tag["type"] == "character") {
      variable.type = ColumnType::Text;
    } else if (tag.is("catgry")) {
      within_ = Within::Category;
      code_.clear();
    }
  }

  // A code is written as in the file, unless it shows its decimal point.
  static void addLabel(std::string_view code, std::string_view label,
                       Codebook::Variable& variable) {
    const std::optional<double> value = parseNumber(code);
    if (!value || label.empty() || parseNumber(label) == value) return;
    const std::size_t decimals = code.find('.') == std::string::npos ? variable.field.decimals : 0;
    variable.labels.values.emplace(*value / std::pow(10.0, static_cast<double>(decimals)),
                                   normalizedText(label));
  }

  // An amount has its special codes in a note: "Codes999999999 = N.I.U.".
  static void addCodesOfNote(std::string_view note, Codebook::Variable& variable) {
    if (note.starts_with("Codes")) note.remove_prefix(5);
    for (const std::string& line : split(note, '\n')) {
      const std::size_t equals = line.find(" = ");
      if (equals == std::string::npos) continue;
      std::string code(trimmed(line.substr(0, equals)));
      std::erase(code, ',');
      addLabel(code, trimmed(std::string_view(line).substr(equals + 3)), variable);
    }
  }

  Within within_ = Within::Nothing;
  std::string code_;
};

}  // namespace

Codebook readDdi(std::string_view xml) {
  DdiReader reader;
  readXmlText(xml,
              {[&](const XmlTag& tag) { reader.open(tag); },
               [&](std::string_view name, const std::string& text) { reader.close(name, text); }});
  return std::move(reader.book);
}

}  // namespace kinscope
