#include "core/formula/terms.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostCrossed = 8;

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

// Splits at each # and ## that is outside brackets and quotes.
std::vector<Operand> operandsOf(std::string_view spelling) {
  std::vector<Operand> operands;
  std::size_t start = 0;
  int depth = 0;
  char quote = 0;
  bool crossed = true;
  for (std::size_t at = 0; at < spelling.size(); ++at) {
    const char letter = spelling[at];
    if (quote != 0) {
      if (letter == quote) quote = 0;
    } else if (letter == '"' || letter == '`') {
      quote = letter;
    } else if (letter == '(' || letter == ')') {
      depth += letter == '(' ? 1 : -1;
    } else if (letter == '#' && depth == 0) {
      operands.push_back(operandAt(spelling, {start, at}, crossed));
      crossed = spelling.substr(at).starts_with("##");
      if (crossed) ++at;
      start = at + 1;
    }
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
  std::vector<std::string> terms(1);
  int depth = 0;
  for (const char letter : text) {
    depth += static_cast<int>(letter == '(') - static_cast<int>(letter == ')');
    if (letter == ',' && depth == 0) {
      terms.emplace_back();
    } else {
      terms.back().push_back(letter);
    }
  }
  for (std::string& term : terms) term = std::string(trimmed(term));
  std::erase(terms, "");
  return terms;
}

std::vector<FormulaSpan> termOperands(std::string_view spelling) {
  std::vector<FormulaSpan> spans;
  for (const Operand& operand : operandsOf(spelling)) spans.push_back(operand.body);
  return spans;
}

}  // namespace kinscope
