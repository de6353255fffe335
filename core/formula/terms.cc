#include "core/formula/terms.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostCrossed = 8;
constexpr std::string_view kTermSigns = "(,#+-*/^<>=!~&|";

struct Operand {
  enum class Prefix { None, Categorical, Numeric };

  FormulaSpan whole, body;
  Prefix prefix = Prefix::None;
  std::optional<std::string> base;
  bool crossed = false;  // it follows ##, not #
};

std::string_view textOf(std::string_view spelling, FormulaSpan span) {
  return spelling.substr(span.begin, span.end - span.begin);
}

Operand operandAt(std::string_view spelling, FormulaSpan span, bool crossed) {
  while (span.begin < span.end && spelling[span.begin] == ' ') ++span.begin;
  while (span.begin < span.end && spelling[span.end - 1] == ' ') --span.end;
  Operand operand{.whole = span, .body = span, .crossed = crossed};
  const std::string_view text = textOf(spelling, span);
  std::size_t dot = 1;
  if (text.starts_with("i.") || text.starts_with("c.")) {
    operand.prefix = text[0] == 'i' ? Operand::Prefix::Categorical : Operand::Prefix::Numeric;
  } else if (text.starts_with("ib(") && (dot = text.find(").")) != std::string_view::npos) {
    operand.base = text.substr(3, dot++ - 3);
  } else if (text.starts_with("ib") && (dot = text.find('.')) != std::string_view::npos &&
             parseNumber(text.substr(2, dot - 2))) {
    operand.base = text.substr(2, dot - 2);
  } else {
    return operand;
  }
  if (operand.base) operand.prefix = Operand::Prefix::Categorical;
  operand.body.begin += dot + 1;
  return operand;
}

// Whether an operand of a formula can follow this text.
bool awaitsOperand(std::string_view before) {
  before = trimmed(before);
  return before.empty() || kTermSigns.find(before.back()) != std::string_view::npos ||
         before.ends_with("−") || before.ends_with("≠") || before.ends_with("≤") ||
         before.ends_with("≥");
}

// The end of the quoted text or name that starts at `at`, or `at` if none does. A mark that is part
// of a column's name starts none: mother's_age, '90s, 12".
std::size_t endOfQuoted(std::string_view text, std::size_t at) {
  const auto isAlphanumeric = [](char letter) {
    return isDigit(letter) || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
  };
  const bool typeset = text.substr(at).starts_with("“");
  const std::string_view mark = typeset ? std::string_view("”") : text.substr(at, 1);
  if (!typeset && mark != "'" && mark != "\"" && mark != "`") return at;
  if (mark == "'" ? !awaitsOperand(text.substr(0, at)) : at > 0 && isAlphanumeric(text[at - 1])) {
    return at;
  }
  std::size_t end = at;
  do {  // a doubled mark stands for itself
    end = text.find(mark, end + mark.size());
    if (end == std::string_view::npos) return at;
    end += mark.size();
  } while (text.substr(end).starts_with(mark));
  return mark == "'" && end < text.size() && isAlphanumeric(text[end]) ? at : end;
}

// Where `sign` stands outside brackets and quotes.
std::vector<std::size_t> outerPlacesOf(char sign, std::string_view text) {
  std::vector<std::size_t> places;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); at = std::max(at + 1, endOfQuoted(text, at))) {
    depth += static_cast<int>(text[at] == '(') - static_cast<int>(text[at] == ')');
    if (text[at] == sign && depth == 0) places.push_back(at);
  }
  return places;
}

// Splits at each # and ##.
std::vector<Operand> operandsOf(std::string_view spelling) {
  std::vector<Operand> operands;
  std::size_t start = 0;
  bool crossed = true;
  for (const std::size_t at : outerPlacesOf('#', spelling)) {
    if (at < start) continue;  // the second of ##
    operands.push_back(operandAt(spelling, {start, at}, crossed));
    crossed = spelling.substr(at).starts_with("##");
    start = at + (crossed ? 2 : 1);
  }
  operands.push_back(operandAt(spelling, {start, spelling.size()}, crossed));
  return operands;
}

Column columnOrFormula(const Table& table, const std::string& text) {
  if (text.empty()) throw Error("A variable is lacking beside a # or after a prefix.");
  if (table.find(text) != nullptr) return table.column(text);
  if (text.size() > 2 && text.front() == '`' && text.find('`', 1) == text.size() - 1) {
    return table.column(text.substr(1, text.size() - 2));
  }
  // With no operator it is a misspelt name, and table.column() says so.
  if (!isFormulaOperand(text)) return table.column(text);
  return table.derived(text, [&] { return computeColumn(table, text, text); });
}

Term factorOf(const Table& table, std::string_view spelling, const Operand& operand) {
  if (const Column* column = table.find(textOf(spelling, operand.whole))) {
    return {*column, column->isText()};
  }
  const Column column = columnOrFormula(table, std::string(textOf(spelling, operand.body)));
  if (operand.prefix == Operand::Prefix::Numeric) column.numbers();
  return {column, operand.prefix == Operand::Prefix::Categorical || column.isText(), operand.base};
}

// "age#i.city": what makes two terms the same one, in any order if `sorted`.
std::string identityOf(const std::vector<Term>& factors, bool sorted) {
  std::vector<std::string> names;
  names.reserve(factors.size());
  for (const Term& factor : factors) {
    names.push_back((factor.categorical ? "i." : "") + factor.column.name());
  }
  if (sorted) std::sort(names.begin(), names.end());
  return join(names, "#");
}

Column multiplied(const std::vector<Term>& factors) {
  std::vector<double> product(factors.front().column.size(), 1);
  std::vector<std::string> names, titles;
  for (const Term& factor : factors) {
    names.push_back(factor.column.name());
    titles.push_back(factor.column.title());
    const Numbers values = factor.categorical ? Numbers() : factor.column.numbers();
    for (std::size_t row = 0; row < product.size(); ++row) {
      if (!factor.categorical) product[row] *= values[row];
      if (factor.column.missingAt(row) || std::isinf(product[row])) product[row] = kMissing;
    }
  }
  return Column::numeric(join(names, "#"), std::move(product), {.variable = join(titles, " × ")});
}

Term productOf(const Table& table, const std::vector<Term>& factors) {
  if (factors.size() == 1) return factors.front();
  Term product{table.derived(identityOf(factors, false), [&] { return multiplied(factors); })};
  if (std::ranges::any_of(factors, &Term::categorical)) product.factors = factors;
  return product;
}

// The factors of each term that a spelling stands for, the lowest orders first.
std::vector<std::vector<Term>> expansionOf(const Table& table, std::string_view spelling) {
  if (const Column* column = table.find(spelling)) return {{{*column, column->isText()}}};
  if (const Column* column =
          spelling.starts_with("i.") ? table.find(spelling.substr(2)) : nullptr) {
    return {{{*column, true}}};
  }
  std::vector<std::vector<Term>> crossed;
  for (const Operand& operand : operandsOf(spelling)) {
    if (operand.crossed) crossed.emplace_back();
    crossed.back().push_back(factorOf(table, spelling, operand));
  }
  if (crossed.size() > kMostCrossed) {
    throw Error("It crosses {} variables, and the limit is {}.", crossed.size(), kMostCrossed);
  }
  std::vector<std::vector<Term>> expansion;
  for (std::size_t order = 1; order <= crossed.size(); ++order) {
    for (unsigned subset = 1; subset < 1U << crossed.size(); ++subset) {
      if (static_cast<std::size_t>(std::popcount(subset)) != order) continue;
      std::vector<Term>& factors = expansion.emplace_back();
      for (std::size_t j = 0; j < crossed.size(); ++j) {
        if ((subset >> j & 1) == 0) continue;
        factors.insert(factors.end(), crossed[j].begin(), crossed[j].end());
      }
    }
  }
  return expansion;
}

}  // namespace

std::vector<Term> findTerms(const Table& table, const std::vector<std::string>& spellings) {
  std::vector<Term> terms;
  std::set<std::string> listed, implied;
  for (const std::string& spelling : spellings) {
    try {
      const std::vector<std::vector<Term>> expansion = expansionOf(table, spelling);
      const bool crosses = expansion.size() > 1;
      for (const std::vector<Term>& factors : expansion) {
        const std::string identity = identityOf(factors, true);
        if (implied.contains(identity) || (crosses && listed.contains(identity))) continue;
        (crosses ? implied : listed).insert(identity);
        terms.push_back(productOf(table, factors));
      }
    } catch (const Error& error) {
      if (!isFormulaOperand(spelling) && spelling.find('#') == std::string::npos) throw;
      throw Error("The term {} cannot be read. {}", inQuotes(spelling), error.what());
    }
  }
  return terms;
}

bool namesColumnsOf(const Table& table, std::string_view spelling) {
  if (table.find(spelling) != nullptr) return true;
  try {
    return std::ranges::all_of(operandsOf(spelling), [&](const Operand& operand) {
      const std::string_view body = textOf(spelling, operand.body);
      return table.find(body) != nullptr || (isFormulaOperand(body) && hasNamesOf(table, body));
    });
  } catch (const FormulaError&) {
    return false;
  }
}

bool isFormulaOperand(std::string_view operand) {
  return operand.find_first_of("()+-*/^<>=!&|`") != std::string_view::npos;
}

std::vector<std::string> splitTerms(std::string_view text) {
  std::vector<std::string> terms;
  std::size_t start = 0;
  for (const std::size_t comma : outerPlacesOf(',', text)) {
    terms.emplace_back(trimmed(text.substr(start, comma - start)));
    start = comma + 1;
  }
  terms.emplace_back(trimmed(text.substr(start)));
  std::erase(terms, "");
  return terms;
}

std::vector<FormulaSpan> termOperands(std::string_view spelling) {
  std::vector<FormulaSpan> spans;
  for (const Operand& operand : operandsOf(spelling)) spans.push_back(operand.body);
  return spans;
}

}  // namespace kinscope
