#include "core/stats/design.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

Positions operator+(Positions left, const Positions& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

std::ptrdiff_t Design::append(Regressor regressor) {
  if (columns_.size() == kMostColumns) {
    throw Error("The model passes the limit of {} columns at {}. Use fewer dummies.",
                withCommas(kMostColumns), inQuotes(regressor.name.key));
  }
  columns_.push_back(std::move(regressor));
  return std::ssize(columns_) - 1;
}

std::ptrdiff_t Design::addConstant() { return append({.name = {kConstantKey, "Constant"}}); }

std::ptrdiff_t Design::add(TermName name, Numbers values) {
  return append({std::move(name), std::move(values)});
}

std::ptrdiff_t Design::add(const Column& column) {
  return add({column.name(), column.title()}, column.numbers());
}

Positions Design::add(std::vector<Regressor> regressors) {
  Positions added;
  for (Regressor& regressor : regressors) added.push_back(append(std::move(regressor)));
  return added;
}

Positions Design::add(const std::vector<Term>& terms) {
  Positions added;
  for (const Term& term : terms) added = added + add(regressorsOf(term));
  return added;
}

void Design::gather(std::span<const Row> rows, double* block) const {
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    columns_[j].gather(rows, block + j * rows.size());
  }
}

std::vector<double> Design::values(std::ptrdiff_t position) const {
  return columns_[position].values(rows_);
}

}  // namespace kinscope
