#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/data/term.h"
#include "core/stats/inference.h"

namespace kinscope {

// Positions of columns in a Design.
using Positions = std::vector<std::ptrdiff_t>;
Positions operator+(Positions left, const Positions& right);

// Every column that a model uses, on either side, over the rows of its sample. No value may be
// missing.
class Design {
 public:
  static constexpr std::size_t kMostColumns = 1500;

  explicit Design(std::size_t rows) : rows_(rows) {}

  // Each returns the positions of the columns that it adds.
  std::ptrdiff_t addConstant();
  std::ptrdiff_t add(TermName name, Numbers values);
  std::ptrdiff_t add(const Column& column);
  Positions add(std::vector<Regressor> regressors);
  Positions add(const std::vector<Term>& terms);

  // Gives each column's name the basis of its coefficient: the people who differ from most in it,
  // or those of a dummy's category or of its base, whichever are fewer.
  void countPeople(const Sampling& sampling);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_.size(); }
  const std::vector<Regressor>& regressors() const { return columns_; }
  const TermName& name(std::ptrdiff_t position) const { return columns_[position].name; }

  // Writes the given rows column after column, each column taking rows.size() places.
  void gather(std::span<const Row> rows, double* block) const;
  std::vector<double> values(std::ptrdiff_t position) const;

 private:
  std::ptrdiff_t append(Regressor regressor);

  std::size_t rows_;
  std::vector<Regressor> columns_;
};

}  // namespace kinscope
