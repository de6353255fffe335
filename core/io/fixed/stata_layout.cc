#include <algorithm>
#include <span>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/fixed/codebook.h"
#include "core/io/fixed/stata_words.h"
#include "core/io/limits.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace stata {
namespace {

using Words = std::span<const Word>;

std::optional<ColumnType> storageType(const Word& word) {
  if (word.is("str") || word.is("strL")) return ColumnType::Text;
  if (word.text.starts_with("str") && wholeNumberOr(word.text.substr(3), 0) > 0)
    return ColumnType::Text;
  for (const std::string_view type : {"byte", "int", "long", "float", "double"}) {
    if (word.is(type)) return ColumnType::Numeric;
  }
  return std::nullopt;
}

// The two ways in which Stata states where variables lie.
class LayoutParser {
 public:
  explicit LayoutParser(Codebook& book) : book_(book) {}

  // 2 lines  1: str name 1-20  age 2:1-2
  void parseInfix(Words words) {
    rest_ = words;
    while (!rest_.empty()) {
      if (skip("/")) {
        ++line_;
      } else if (isDigit(rest_[0].text[0])) {
        parseInfixSetting(number());
      } else {
        parseInfixVariable();
      }
    }
    finish();
  }

  // _column(5) int age :agelbl %2.0f "Age"
  void parseInfile(Words words) {
    rest_ = words;
    while (!rest_.empty()) {
      if (!parseDirective()) parseInfileVariable();
    }
    finish();
  }

 private:
  [[noreturn]] void refuse(std::string_view expected) const {
    const Word& word = rest_.empty() ? last_ : rest_[0];
    throw Error("Line {} has {} where {} should be.", withCommas(word.line),
                rest_.empty() ? "its end" : inQuotes(word.text), expected);
  }

  const Word& take(std::string_view expected) {
    if (rest_.empty()) refuse(expected);
    last_ = rest_[0];
    return std::exchange(rest_, rest_.subspan(1))[0];
  }

  bool skip(std::string_view text) {
    if (rest_.empty() || !rest_[0].is(text)) return false;
    take({});
    return true;
  }

  std::size_t number() {
    const std::size_t value = rest_.empty() ? 0 : wholeNumberOr(rest_[0].text, 0);
    if (value == 0 || value > kLongestFixedLine) refuse("a position");
    take({});
    return value;
  }

  Codebook::Variable& addVariable() {
    requireTableSize(0, book_.variables.size() + 1);
    const std::optional<ColumnType> type = storageType(rest_[0]);
    if (type) take({});
    const auto startsName = [](char letter) { return letter >= 'A' || (letter & 0x80) != 0; };
    if (rest_.empty() || rest_[0].quoted || !startsName(rest_[0].text[0])) refuse("a name");
    book_.variables.push_back({{take({}).text}, type.value_or(ColumnType::Numeric)});
    return book_.variables.back();
  }

  void parseInfixSetting(std::size_t count) {
    if (skip(":")) {
      line_ = count - 1;
    } else if (skip("lines")) {
      book_.linesPerRow = count;
    } else if (!rest_.empty() && rest_[0].abbreviates("firstlineoffile", 5)) {
      take({});
      book_.firstLine = count;
    } else {
      refuse("a colon or “lines”");
    }
  }

  void parseInfixVariable() {
    Codebook::Variable& variable = addVariable();
    std::size_t start = number();
    if (skip(":")) line_ = std::exchange(start, number()) - 1;
    variable.line = line_;
    variable.field.start = start;
    variable.field.end = skip("-") ? number() : start;
  }

  bool parseDirective() {
    const Word& word = rest_[0];
    const auto argument = [&] {
      take({});
      const std::size_t count = skip("(") ? number() : 1;
      skip(")");
      return count;
    };
    if (word.abbreviates("_column", 4)) {
      column_ = argument();
    } else if (word.is("_skip")) {
      column_ += argument();
    } else if (word.is("_lines")) {
      book_.linesPerRow = argument();
    } else if (word.is("_line") || word.is("_newline")) {
      line_ = word.is("_line") ? argument() - 1 : line_ + argument();
      column_ = 1;
    } else if (word.abbreviates("_firstlineoffile", 6)) {
      book_.firstLine = argument();
    } else if (word.is("_lrecl")) {
      argument();  // such files have line ends too, as a rule
    } else {
      return false;
    }
    return true;
  }

  void parseInfileVariable() {
    Codebook::Variable& variable = addVariable();
    if (skip(":")) take("the name of value labels");
    const std::string format =
        !rest_.empty() && rest_[0].text.starts_with('%') ? rest_[0].text : "%";
    const std::vector<std::string> parts = split(format.substr(1, format.size() - 2), '.');
    const std::size_t width = wholeNumberOr(parts[0], 0);
    if (width == 0 || width > kLongestFixedLine) refuse("a format with a width, such as %5f,");
    take({});
    if (format.ends_with('s') || format.ends_with('S')) variable.type = ColumnType::Text;
    variable.line = line_;
    variable.field.start = column_;
    variable.field.end = (column_ += width) - 1;
    variable.field.decimals = parts.size() > 1 ? wholeNumberOr(parts[1], 0) : 0;
    if (!rest_.empty() && rest_[0].quoted) variable.labels.variable = normalizedText(take({}).text);
  }

  void finish() {
    for (const Codebook::Variable& variable : book_.variables) {
      book_.linesPerRow = std::max(book_.linesPerRow, variable.line + 1);
    }
  }

  Codebook& book_;
  Words rest_;
  Word last_;
  std::size_t line_ = 0;
  std::size_t column_ = 1;
};

Words::iterator findWord(Words words, std::initializer_list<std::string_view> texts) {
  return std::find_if(words.begin(), words.end(), [&](const Word& word) {
    return std::any_of(texts.begin(), texts.end(), [&](auto text) { return word.is(text); });
  });
}

// The name after "using", without its folder. Empty if a macro hides it.
std::string fileUsed(Words words) {
  std::string path;
  const Words after(findWord(words, {"using"}), words.end());
  for (auto word = after.begin(); word != findWord(after, {",", "{", "if", "in"}); ++word) {
    if (word != after.begin()) path += word->text;
  }
  path.erase(0, path.find_last_of("/\\") + 1);
  return path.find_first_of("`$") == std::string::npos ? path : "";
}

bool statesLayout(const Command& command) {
  return command[0].is("infix") && command.size() > 1 && !command[1].is("using");
}

Codebook readDictionary(const std::vector<Command>& lines) {
  Command all;
  for (const Command& line : lines) all.insert(all.end(), line.begin(), line.end());
  const Words words(all);
  const auto open = findWord(words, {"{"}), close = findWord(words, {"}"});
  if (close == words.end() || open > close) {
    throw Error("The dictionary is cut short: it lacks a brace.");
  }
  Codebook book;
  LayoutParser parser(book);
  words[0].is("infix") ? parser.parseInfix({open + 1, close})
                       : parser.parseInfile({open + 1, close});
  return book;
}

}  // namespace
}  // namespace stata

std::vector<std::string> filesReadByInfix(std::string_view doFile) {
  std::vector<std::string> files;
  for (const stata::Command& command : stata::commandsIn(doFile)) {
    if (stata::statesLayout(command)) files.push_back(stata::fileUsed(command));
  }
  return files;
}

Codebook readStataLayout(std::string_view text) {
  using stata::Command;
  const std::vector<Command> commands = stata::commandsIn(text);
  if (!commands.empty() && (commands[0][0].is("dictionary") ||
                            (commands[0].size() > 1 && commands[0][1].is("dictionary")))) {
    return stata::readDictionary(commands);
  }
  Codebook book;
  for (const Command& command : commands) {
    if (!stata::statesLayout(command)) continue;
    const stata::Words words = stata::Words(command).subspan(1);
    if (!book.variables.empty() || stata::findWord(words, {"if", "in"}) != words.end()) {
      throw Error(
          "Its infix command in line {} reads only a part of the data. Use a layout with one plain "
          "infix command or, for an IPUMS extract, its DDI codebook (.xml).",
          withCommas(command[0].line));
    }
    stata::LayoutParser(book).parseInfix({words.begin(), stata::findWord(words, {"using"})});
  }
  return book;
}

}  // namespace kinscope
