#include "core/formula/syntax.h"

#include <algorithm>
#include <array>

#include "core/base/text.h"

namespace kinscope::formula {
namespace {

// Signs that word processors put in place of ours.
constexpr std::array<std::string_view, 6> kTypeset = {"“", "”", "−", "≤", "≥", "≠"};

bool startsName(std::string_view text) {
  if (text.empty()) return false;
  const char letter = text[0];
  if (static_cast<unsigned char>(letter) < 0x80) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_';
  }
  return std::none_of(kTypeset.begin(), kTypeset.end(),
                      [&](std::string_view sign) { return text.starts_with(sign); });
}

std::size_t nameLength(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && (startsName(text.substr(length)) ||
                                  (length > 0 && (isDigit(text[length]) || text[length] == '.')))) {
    ++length;
  }
  return length;
}

struct Infix {
  std::string_view spelling;
  std::string_view name;
  int level;
};
constexpr int kComparisonLevel = 3;
constexpr int kPowerLevel = 6;
// A longer spelling comes before the shorter one that starts it.
constexpr std::array<Infix, 20> kInfixes = {{
    {"||", "|", 1},  {"|", "|", 1},   {"&&", "&", 2}, {"&", "&", 2},   {"==", "==", 3},
    {"!=", "!=", 3}, {"~=", "!=", 3}, {"≠", "!=", 3}, {"<=", "<=", 3}, {"≤", "<=", 3},
    {">=", ">=", 3}, {"≥", ">=", 3},  {"<", "<", 3},  {">", ">", 3},   {"+", "+", 4},
    {"-", "-", 4},   {"−", "-", 4},   {"*", "*", 5},  {"/", "/", 5},   {"^", "^", 6},
}};

class Parser {
 public:
  explicit Parser(std::string_view formula) : formula_(formula) {}

  Node whole() {
    Node node = expression(1);
    if (!rest().empty()) failAfterValue("an operator");
    return node;
  }

 private:
  std::string_view rest() {
    at_ = std::min(formula_.find_first_not_of(" \t\r\n", at_), formula_.size());
    return formula_.substr(at_);
  }

  bool take(std::string_view sign) {
    if (!rest().starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }

  // The word or sign that comes next.
  FormulaSpan here() {
    const std::string_view text = rest();
    std::size_t length = std::max(nameLength(text), std::min<std::size_t>(text.size(), 1));
    while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
    return {at_, at_ + length};
  }

  [[noreturn]] void fail(std::string_view expected, std::string_view advice = {}) {
    const FormulaSpan span = here();
    if (rest().empty())
      throw Fault{span, fmt::format("The formula ends where {} should follow.", expected)};
    throw Fault{span, fmt::format("Expected {}, but found {}.{}", expected,
                                  inQuotes(formula_.substr(at_, span.end - at_)), advice)};
  }

  [[noreturn]] void failAfterValue(std::string_view expected) {
    if (rest().starts_with('=')) throw Fault{here(), "To compare two values, write ==."};
    const std::string word = asciiLower(rest().substr(0, nameLength(rest())));
    if (word == "and" || word == "or") throw Fault{here(), "Write & for “and”, and | for “or”."};
    if (word == "if")
      throw Fault{here(), "Write cond(test, value, .) in place of “value if test”."};
    if (rest().starts_with(',')) fail(expected, " Decimals take a point: 0.5.");
    fail(expected, word.empty() ? "" : " A name with spaces goes between `backticks`.");
  }

  static void requireDepth(std::size_t depth, FormulaSpan span) {
    if (depth <= kDeepestFormula) return;
    throw Fault{span, fmt::format("The formula is past the limit of {} operations within one "
                                  "another. Compute a part of it as a column of its own.",
                                  kDeepestFormula)};
  }

  static void adopt(Node& call, Node argument) {
    call.height = std::max(call.height, argument.height + 1);
    call.span = {std::min(call.span.begin, argument.span.begin), argument.span.end};
    requireDepth(call.height, call.span);
    call.arguments.push_back(std::move(argument));
  }

  static Node callOf(std::string_view name, std::size_t begin) {
    return {.kind = Node::Kind::Call, .text = std::string(name), .span = {begin, begin}};
  }

  Node expression(int lowestLevel) {
    requireDepth(++depth_, here());
    Node left = operand();
    for (bool compared = false;;) {
      const std::string_view text = rest();
      const auto infix = std::find_if(kInfixes.begin(), kInfixes.end(), [&](const Infix& known) {
        return text.starts_with(known.spelling);
      });
      if (infix == kInfixes.end() || infix->level < lowestLevel) break;
      if (compared && infix->level == kComparisonLevel) {
        throw Fault{here(), "Comparisons do not chain. Write a < x & x < b, or inrange(x, a, b)."};
      }
      compared = infix->level == kComparisonLevel;
      Node call = callOf(infix->name, at_);
      take(infix->spelling);
      adopt(call, std::move(left));
      adopt(call, expression(infix->level + 1));
      left = std::move(call);
    }
    --depth_;
    return left;
  }

  Node prefixed(std::string_view name, std::size_t begin, int level) {
    Node call = callOf(name, begin);
    adopt(call, expression(level));
    return call;
  }

  Node operand() {
    const std::string_view text = rest();
    const std::size_t begin = at_;
    if (take("-") || take("−")) return prefixed("negate", begin, kPowerLevel);
    if (take("+")) return expression(kPowerLevel);
    if (take("!") || take("~")) return prefixed("!", begin, kPowerLevel + 1);
    if (take("(")) {
      Node inner = expression(1);
      if (!take(")")) failAfterValue("a closing bracket");
      inner.span = {begin, at_};
      return inner;
    }
    if (take("\"")) return enclosed(Node::Kind::Text, begin, "\"");
    if (take("'")) return enclosed(Node::Kind::Text, begin, "'");
    if (take("“")) return enclosed(Node::Kind::Text, begin, "”");
    if (take("`")) return enclosed(Node::Kind::Name, begin, "`");
    if (!text.empty() && (isDigit(text[0]) || text[0] == '.')) return number();
    if (!startsName(text)) fail("a number, a name or a bracket");
    const std::string_view name = text.substr(0, nameLength(text));
    at_ += name.size();
    if (!take("(")) {
      return {.kind = Node::Kind::Name,
              .text = std::string(name),
              .span = {begin, begin + name.size()}};
    }
    Node call = callOf(name, begin);
    if (!take(")")) {
      do {
        adopt(call, expression(1));
      } while (take(","));
      if (!take(")")) failAfterValue("a comma or a closing bracket");
    }
    call.span.end = at_;
    return call;
  }

  // The closing mark stands for itself when it is doubled.
  Node enclosed(Node::Kind kind, std::size_t begin, std::string_view mark) {
    Node node{.kind = kind};
    for (;;) {
      const std::size_t close = formula_.find(mark, at_);
      if (close == std::string_view::npos) {
        throw Fault{{begin, formula_.size()}, fmt::format("The closing {} is missing.", mark)};
      }
      node.text += formula_.substr(at_, close - at_);
      at_ = close + mark.size();
      if (!formula_.substr(at_).starts_with(mark)) break;
      node.text += mark;
      at_ += mark.size();
    }
    node.span = {begin, at_};
    return node;
  }

  Node number() {
    const std::size_t begin = at_;
    for (; at_ < formula_.size(); ++at_) {
      const char letter = formula_[at_];
      const bool exponentSign =
          (letter == '-' || letter == '+') && (formula_[at_ - 1] | 0x20) == 'e';
      if (!isDigit(letter) && letter != '.' && !exponentSign && !startsName(formula_.substr(at_)))
        break;
    }
    const std::string_view text = formula_.substr(begin, at_ - begin);
    Node node{.span = {begin, at_}};
    if (text == ".") return node;
    const std::optional<double> value = parseNumber(text);
    if (!value) {
      throw Fault{node.span, fmt::format("{} is not a number. A name that starts with a digit goes "
                                         "between `backticks`.",
                                         inQuotes(text))};
    }
    if (text.size() > 15 && std::all_of(text.begin(), text.end(), isDigit) &&
        fmt::format("{:.0f}", *value) != text) {
      throw Fault{node.span, "A number cannot hold so many digits. Write an id in quotes."};
    }
    node.number = *value;
    return node;
  }

  std::string_view formula_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Node parse(std::string_view formula) {
  if (formula.size() > kLongestFormula) {
    throw Fault{{},
                fmt::format("The formula is longer than the limit of {} characters.",
                            withCommas(kLongestFormula))};
  }
  if (trimmed(formula).empty()) throw Fault{{}, "The formula is empty."};
  return Parser(formula).whole();
}

bool isPlainName(std::string_view name) { return !name.empty() && nameLength(name) == name.size(); }

}  // namespace kinscope::formula
