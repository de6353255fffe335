#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/data/term.h"
#include "core/formula/formula.h"

// How regressors, controls and instruments are written:
//
//   age    ln(income)     a column, or any formula; a column of exactly that name comes first
//   i.region    c.age     categorical; numeric. Text is categorical as it stands.
//   ib3.region            with the base 3; ib(north).region with the base “north”
//   age#city              the product
//   age##city             both and their product
namespace kinscope {

// Throws an Error that quotes the term. One that a ## repeats is given once.
std::vector<Term> findTerms(const Table& table, const std::vector<std::string>& spellings);

// Whether the term can be parsed, and the table has what it names. Nothing is computed.
bool namesColumnsOf(const Table& table, std::string_view spelling);

// Whether an operand is a formula, rather than a column's name as it stands.
bool isFormulaOperand(std::string_view operand);

// "age, cond(a, 1, 0)" as its terms, split at the commas outside brackets and quotes.
std::vector<std::string> splitTerms(std::string_view text);

// Where the columns or formulas of a term stand in its text: between the # and after any prefix.
std::vector<FormulaSpan> termOperands(std::string_view spelling);

}  // namespace kinscope
