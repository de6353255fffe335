#include "core/project/wording.h"

#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/formula/syntax.h"
#include "core/formula/terms.h"

namespace kinscope {
namespace {

using NodeKind = formula::Node::Kind;

// A longer label is a survey's question rather than a name.
constexpr std::size_t kLongestLabel = 40;

bool isCallOf(const formula::Node& node, std::string_view name, std::size_t arguments) {
  return node.kind == NodeKind::Call && node.text == name && node.arguments.size() == arguments;
}

bool isCapital(char letter) { return letter >= 'A' && letter <= 'Z'; }
bool isSmall(char letter) { return letter >= 'a' && letter <= 'z'; }

bool isCapitalised(const std::string& word) {
  return word.size() > 1 && isCapital(word[0]) && std::ranges::count_if(word, isCapital) == 1;
}

}  // namespace

std::string withinSentence(std::string label) {
  constexpr std::size_t kLongestAcronyms = 9;
  const std::vector<std::string> words = split(label, ' ');
  if (words.size() > 1 && label.size() > kLongestAcronyms && std::ranges::none_of(label, isSmall)) {
    return asciiLower(label);
  }
  const bool properName = words.size() > 1 && isCapitalised(words[1]);
  if (!label.empty() && isCapitalised(words[0]) && !properName) label[0] += 'a' - 'A';
  return label;
}

const Column* Wording::find(std::string_view name) const {
  return table_ ? table_->find(name) : nullptr;
}

std::string Wording::column(const std::string& name) const {
  std::string label;
  if (const Column* loaded = find(name)) {
    label = loaded->labels().variable;
  } else if (recipe_ != nullptr) {
    const auto computed = std::ranges::find(recipe_->computed, name, &ComputedColumn::name);
    if (computed != recipe_->computed.end()) label = computed->label;
  }
  if (label.empty() || characterCount(label) > kLongestLabel) return join(split(name, '_'), " ");
  return withinSentence(label);
}

std::string Wording::operand(std::string_view text) const {
  if (find(text) != nullptr || !isFormulaOperand(text)) return column(std::string(text));
  try {
    const formula::Node node = formula::parse(text);
    const formula::Node& first = node.arguments.empty() ? node : node.arguments.front();
    if (first.kind != NodeKind::Name) return std::string(text);
    if (&first == &node) return column(node.text);
    if (isCallOf(node, "ln", 1) || isCallOf(node, "log", 1)) return "log " + column(first.text);
    if (isCallOf(node, "^", 2) && node.arguments[1].number == 2) return column(first.text) + "²";
    return std::string(text);
  } catch (const formula::Fault&) {
    return std::string(text);
  }
}

std::string Wording::term(std::string_view spelling) const {
  if (find(spelling) != nullptr) return column(std::string(spelling));
  std::vector<std::string> factors;
  for (const FormulaSpan& span : termOperands(spelling)) {
    factors.push_back(operand(spelling.substr(span.begin, span.end - span.begin)));
  }
  const bool dummies = factors.size() == 1 && spelling.starts_with("i.");
  return join(factors, " × ") + (dummies ? " dummies" : "");
}

std::string Wording::comparison(const formula::Node& node) const {
  static const std::map<std::string, std::string> kSigns = {{"==", "="}, {"!=", "≠"}, {"<", "<"},
                                                            {"<=", "≤"}, {">", ">"},  {">=", "≥"}};
  if (!kSigns.contains(node.text) || node.arguments.size() != 2) return {};
  const formula::Node &left = node.arguments[0], &right = node.arguments[1];
  if (left.kind != NodeKind::Name || right.kind == NodeKind::Call) return {};
  const std::string variable = column(left.text);
  std::string value = right.kind == NodeKind::Number ? exactText(right.number)
                      : right.kind == NodeKind::Name ? column(right.text)
                                                     : right.text;
  const bool equal = node.text == "==";
  if (right.kind != NodeKind::Name && (equal || node.text == "!=")) {
    if (const Column* loaded = find(left.text); loaded && right.kind == NodeKind::Number) {
      const auto label = loaded->labels().values.find(right.number);
      if (label != loaded->labels().values.end()) value = label->second;
    }
    const std::string lower = asciiLower(value);
    const bool yes = lower == "yes" || lower == "true", no = lower == "no" || lower == "false";
    if (yes || no) return yes == equal ? variable + " only" : "not " + variable;
    // A word can stand without its variable; a code such as 2 or M cannot.
    if (characterCount(value) > 2 && (value[0] < '0' || value[0] > '9') && value[0] != '-') {
      return equal ? withinSentence(value) + " only" : "not " + withinSentence(value);
    }
  }
  return variable + " " + kSigns.at(node.text) + " " + value;
}

std::string Wording::clause(const formula::Node& node) const {
  if (node.kind == NodeKind::Name) return column(node.text) + " only";
  if (isCallOf(node, "!", 1)) {
    const bool known = isCallOf(node.arguments[0], "missing", 1);
    const formula::Node& name = known ? node.arguments[0].arguments[0] : node.arguments[0];
    if (name.kind != NodeKind::Name) return {};
    return known ? column(name.text) + " known" : "not " + column(name.text);
  }
  if (!isCallOf(node, "&", 2)) return comparison(node);
  const std::string left = clause(node.arguments[0]), right = clause(node.arguments[1]);
  // Two variables with one value would read alike, as in "not rural, not rural".
  const bool repeats = (", " + left + ", ").find(", " + right + ", ") != std::string::npos;
  return left.empty() || right.empty() || repeats ? "" : left + ", " + right;
}

std::string Wording::condition(std::string_view formula) const {
  std::string words;
  try {
    words = clause(formula::parse(formula));
  } catch (const formula::Fault&) {
    words.clear();  // running the analysis says what is wrong
  }
  return words.empty() ? "where " + std::string(trimmed(formula)) : words;
}

}  // namespace kinscope
