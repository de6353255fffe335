#include "core/io/fixed/stata_words.h"

#include <algorithm>

#include "core/io/encoding.h"
#include "core/io/lines.h"

namespace kinscope::stata {
namespace {

constexpr std::string_view kSigns = "(){},:=/-";

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  std::vector<Command> scan() {
    while (!rest_.empty()) step();
    endCommand();
    return std::move(commands_);
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    line_ += countLineEnds(taken);
    return taken;
  }
  std::string_view takeThrough(std::string_view end) {
    const std::string_view inside = take(rest_.find(end));
    take(end.size());
    return inside;
  }
  void takeLine() { take(nextLineStart(rest_, 0)); }

  void step() {
    const char letter = rest_[0];
    if (isLineEnd(letter)) {
      takeLine();
      if (!semicolons_) endCommand();
    } else if (letter == ';') {
      take(1);
      endCommand();
    } else if (static_cast<unsigned char>(letter) <= ' ') {
      take(1);
    } else if (rest_.starts_with("/*")) {
      take(2);
      takeThrough("*/");
    } else if (rest_.starts_with("///")) {
      takeLine();
    } else if (rest_.starts_with("//") || (letter == '*' && command_.empty())) {
      take(rest_.find_first_of(letter == '*' && semicolons_ ? ";" : "\r\n"));
    } else if (rest_.starts_with("#d") && command_.empty()) {
      semicolons_ = take(nextLineStart(rest_, 0)).find(';') != std::string_view::npos;
    } else {
      takeWord();
    }
  }

  void takeWord() {
    Word word{.line = line_};
    if (rest_.starts_with("`\"")) {
      take(2);
      word = {repairedUtf8(takeThrough("\"'")), true, word.line};
    } else if (rest_[0] == '"') {
      take(1);
      word = {repairedUtf8(take(rest_.find_first_of("\"\r\n"))), true, word.line};
      if (rest_.starts_with('"')) take(1);
    } else {
      const auto ends = [](char letter) {
        return static_cast<unsigned char>(letter) <= ' ' || letter == '"' || letter == ';' ||
               kSigns.find(letter) != std::string_view::npos;
      };
      const std::size_t size = std::find_if(rest_.begin(), rest_.end(), ends) - rest_.begin();
      word.text = repairedUtf8(take(std::max<std::size_t>(size, 1)));
    }
    const bool prefix = word.abbreviates("quietly", 3) || word.abbreviates("capture", 3) ||
                        word.abbreviates("noisily", 3) || word.is(":");
    if (!prefix || !command_.empty()) command_.push_back(std::move(word));
  }

  void endCommand() {
    if (!command_.empty()) commands_.push_back(std::move(command_));
    command_.clear();
  }

  std::string_view rest_;
  std::size_t line_ = 1;
  bool semicolons_ = false;
  Command command_;
  std::vector<Command> commands_;
};

}  // namespace

std::vector<Command> commandsIn(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  return Scanner(text).scan();
}

}  // namespace kinscope::stata
