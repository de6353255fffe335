#include "core/stats/design.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"

namespace kinscope {

Positions operator+(Positions left, const Positions& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

void requireFewLevels(const std::string& variable, std::size_t levels) {
  if (levels <= Design::kMostLevels) return;
  throw Error(
      "{} has {} categories, and the limit for dummies is {}. If it should be a number, look for "
      "stray text in it. Otherwise group its values, or absorb it as a fixed effect.",
      inQuotes(variable), withCommas(levels), Design::kMostLevels);
}

std::ptrdiff_t Design::append(Source source) {
  if (columns_.size() == kMostColumns) {
    throw Error("The model passes the limit of {} columns at {}. Use fewer dummies.",
                withCommas(kMostColumns), inQuotes(source.name.key));
  }
  columns_.push_back(std::move(source));
  return std::ssize(columns_) - 1;
}

std::ptrdiff_t Design::addConstant() { return append({.name = {kConstantKey, "Constant"}}); }

std::ptrdiff_t Design::add(TermName name, Numbers values) {
  return append({std::move(name), std::move(values)});
}

std::ptrdiff_t Design::add(const Column& column) {
  return add({column.name(), column.title()}, column.numbers());
}

Positions Design::addDummies(const TermName& variable, const Categories& levels) {
  requireFewLevels(variable.key, levels.count());
  Positions added;
  // A variable with one level keeps its dummy, so that it is dropped by name and not in silence.
  for (std::size_t level = levels.count() > 1 ? 1 : 0; level < levels.count(); ++level) {
    const std::string& label = levels.labels[level];
    added.push_back(append({.name = {variable.key + "=" + label, variable.title + " = " + label},
                            .codes = levels.codes,
                            .level = static_cast<Code>(level)}));
  }
  return added;
}

Positions Design::add(const std::vector<Term>& terms) {
  Positions added;
  for (const auto& [column, categorical] : terms) {
    added = added + (categorical ? addDummies({column.name(), column.title()}, categorize(column))
                                 : Positions{add(column)});
  }
  return added;
}

void Design::Source::gather(std::span<const Row> rows, double* out) const {
  if (!numbers.empty()) {
    for (const Row row : rows) *out++ = numbers[row];
  } else if (!codes.empty()) {
    for (const Row row : rows) *out++ = codes[row] == level ? 1 : 0;
  } else {
    std::fill_n(out, rows.size(), 1.0);
  }
}

void Design::gather(std::span<const Row> rows, double* block) const {
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    columns_[j].gather(rows, block + j * rows.size());
  }
}

std::vector<double> Design::values(std::ptrdiff_t position) const {
  std::vector<Row> all(rows_);
  std::iota(all.begin(), all.end(), 0);
  std::vector<double> column(rows_);
  columns_[position].gather(all, column.data());
  return column;
}

}  // namespace kinscope
