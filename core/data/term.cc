#include "core/data/term.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/text.h"
#include "core/data/categories.h"

namespace kinscope {
namespace {

Code baseLevel(const Term& term, const Categories& levels) {
  if (!term.base) return 0;
  const auto named = std::find(levels.labels.begin(), levels.labels.end(), *term.base);
  if (named != levels.labels.end()) return static_cast<Code>(named - levels.labels.begin());
  if (const std::optional<double> value = parseNumber(*term.base); value && !term.column.isText()) {
    const Numbers& values = term.column.numbers();
    const auto* found = std::find(values.begin(), values.end(), *value);
    if (found != values.end()) return levels.codes[found - values.begin()];
  }
  throw Error("{} cannot have the base {}: no row of the sample has it. Its values are {}.",
              inQuotes(term.column.name()), inQuotes(*term.base),
              listed({levels.labels.begin(), levels.labels.end()}));
}

// Multiplies each regressor by each dummy of a variable. They all share their codes.
std::vector<Regressor> timesDummies(const std::vector<Regressor>& before, const Term& variable,
                                    const Categories& levels) {
  requireFewLevels(variable.column.name(), levels.count());
  const Code base = baseLevel(variable, levels);
  const auto count = static_cast<Code>(levels.count());
  SharedArray<Code> codes = levels.codes;
  if (!before.front().codes.empty()) {
    std::vector<Code> joint(codes.size());
    for (std::size_t i = 0; i < joint.size(); ++i) {
      joint[i] = before.front().codes[i] * count + codes[i];
    }
    codes = std::move(joint);
  }
  std::vector<Regressor> after;
  for (const Regressor& one : before) {
    for (Code level = 0; level < count; ++level) {
      // A variable with one level keeps its dummy, so that it is dropped by name.
      if (level == base && count > 1) continue;
      const std::string& label = levels.labels[level];
      after.push_back({{one.name.key + "=" + label, one.name.title + " = " + label},
                       one.numbers,
                       codes,
                       one.level * count + level});
    }
  }
  return after;
}

}  // namespace

Term Term::select(std::span<const Row> rows) const {
  Term part{column.select(rows), categorical, base};
  for (const Term& factor : factors) {
    part.factors.push_back(factor.categorical ? factor.select(rows)
                                              : Term{factor.column.select({})});
  }
  return part;
}

void Regressor::gather(std::span<const Row> rows, double* out) const {
  if (isConstant()) {
    std::fill_n(out, rows.size(), 1.0);
  } else if (codes.empty()) {
    for (const Row row : rows) *out++ = numbers[row];
  } else if (numbers.empty()) {
    for (const Row row : rows) *out++ = codes[row] == level ? 1 : 0;
  } else {
    for (const Row row : rows) *out++ = codes[row] == level ? numbers[row] : 0;
  }
}

std::vector<double> Regressor::values(std::size_t rows) const {
  std::vector<double> column = largeReserve<double>(rows);
  column.assign(numbers.begin(), numbers.end());
  column.resize(rows, 1);
  for (std::size_t row = 0; row < codes.size(); ++row) {
    if (codes[row] != level) column[row] = 0;
  }
  return column;
}

std::vector<const Term*> categoricalParts(const Term& term) {
  if (term.categorical) return {&term};
  std::vector<const Term*> parts;
  for (const Term& factor : term.factors) {
    if (factor.categorical) parts.push_back(&factor);
  }
  return parts;
}

std::vector<Regressor> regressorsOf(const Term& term) {
  std::vector<Categories> levels;
  for (const Term* part : categoricalParts(term)) levels.push_back(categorize(part->column));
  return regressorsOf(term, levels);
}

std::vector<Regressor> regressorsOf(const Term& term, const std::vector<Categories>& levels) {
  const TermName name{term.column.name(), term.column.title()};
  if (term.isNumber()) return {{name, term.column.numbers()}};
  if (term.categorical) return timesDummies({{name}}, term, levels.front());
  std::size_t cells = 1;
  for (const Categories& part : levels) requireFewLevels(name.key, cells *= part.count());
  std::vector<Regressor> regressors = {{{}, term.column.numbers()}};
  auto next = levels.begin();
  for (const Term& factor : term.factors) {
    const bool first = &factor == term.factors.data();
    for (Regressor& regressor : regressors) {
      regressor.name.key += (first ? "" : "#") + factor.column.name();
      regressor.name.title += (first ? "" : " × ") + factor.column.title();
    }
    if (factor.categorical) regressors = timesDummies(regressors, factor, *next++);
  }
  return regressors;
}

void requireFewLevels(const std::string& variable, std::size_t levels) {
  if (levels <= kMostDummyLevels) return;
  throw Error(
      "{} has {} categories, and the limit for dummies is {}. If it should be a number, look for "
      "stray text in it. Otherwise group its values, or absorb it as a fixed effect.",
      inQuotes(variable), withCommas(levels), kMostDummyLevels);
}

}  // namespace kinscope
