#include "core/disclosure/words.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr std::string_view kOpening = "“", kClosing = "”";

// Dashes, quotes and mathematical signs start with 0xE2, and × is 0xC3 0x97.
std::size_t letterLength(std::string_view rest) {
  if (rest.empty() || rest.starts_with("×")) return 0;
  const auto byte = static_cast<unsigned char>(rest[0]);
  if (byte >= 0xC3 && byte != 0xE2) return byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : 2;
  const bool plain = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
  return plain || isDigit(rest[0]) ? 1 : 0;
}

// A cell can hold a closing mark itself, so a quote runs to the last one before the next quote.
std::size_t quoteLength(std::string_view rest) {
  std::size_t end = rest.size();
  int depth = 0;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest.substr(i).starts_with(kOpening)) {
      if (i > 0 && depth == 0) break;
      ++depth;
    } else if (rest.substr(i).starts_with(kClosing)) {
      depth = std::max(0, depth - 1);
      if (depth == 0) end = i + kClosing.size();
    }
  }
  return end;
}

// Letters and digits, and the signs that stand between two digits or in an exponent.
std::size_t runLength(std::string_view rest) {
  std::size_t end = 0;
  while (end < rest.size()) {
    const std::size_t letter = letterLength(rest.substr(end));
    const bool joins = end > 0 && end + 1 < rest.size() && isDigit(rest[end + 1]) &&
                       std::string_view(".,-+:/").find(rest[end]) != std::string_view::npos;
    if (letter == 0 && !joins) break;
    end += std::max<std::size_t>(letter, 1);
  }
  return std::min(end, rest.size());
}

void classify(Word& word) {
  word.kind = std::ranges::any_of(word.text, isDigit) ? Word::Kind::Code : Word::Kind::Letters;
  std::string plain(word.text);
  std::erase(plain, ',');
  const std::optional<double> number = isDigit(plain[0]) ? parseNumber(plain) : std::nullopt;
  if (!number) return;
  word.kind = Word::Kind::Number;
  word.number = *number;
  const std::size_t exponent = std::min(plain.find('e'), plain.size());
  const std::size_t point = std::min(plain.find('.'), exponent);
  if (point == plain.size()) return;
  const std::string_view power =
      std::string_view(plain).substr(std::min(exponent + 1, plain.size()));
  word.decimals = static_cast<int>(std::max(exponent, point + 1) - point - 1) -
                  static_cast<int>(parseNumber(power.substr(power.starts_with('+'))).value_or(0));
}

}  // namespace

std::vector<Word> wordsOf(std::string_view sentence) {
  std::vector<Word> words;
  for (std::size_t start = 0; start < sentence.size(); start += words.back().text.size()) {
    const std::string_view rest = sentence.substr(start);
    Word& word = words.emplace_back(Word{.start = start});
    if (rest.starts_with(kOpening)) {
      word.kind = Word::Kind::Quote;
      word.text = rest.substr(0, quoteLength(rest));
    } else if (letterLength(rest) > 0) {
      word.text = rest.substr(0, runLength(rest));
      classify(word);
    } else {
      std::size_t end = 1;
      while (end < rest.size() && letterLength(rest.substr(end)) == 0 &&
             !rest.substr(end).starts_with(kOpening)) {
        ++end;
      }
      word.text = rest.substr(0, end);
    }
  }
  return words;
}

}  // namespace kinscope
