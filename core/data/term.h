#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/basis.h"
#include "core/data/table.h"

namespace kinscope {

struct TermName {
  std::string key;    // "educ", "city=yes", "age#city=yes", "_cons"
  std::string title;  // with the variable's and the value's label
  Basis basis;        // of its coefficient; a LinearModel finds it for each of its columns
};

// A regressor or instrument: one number, a set of dummies, or a product of these.
// core/formula/terms.h reads them from text.
struct Term {
  // Of a product: its name, and the product of its numbers. It is missing where any factor is.
  Column column;
  bool categorical = false;
  std::optional<std::string> base;  // the value or label that gets no dummy; the first by default
  std::vector<Term> factors;        // only of a product that has a categorical one

  // Whether it is just `column`. Any other term needs regressorsOf().
  bool isNumber() const { return !categorical && factors.empty(); }
  Term select(std::span<const Row> rows) const;
};

// One column of a model. Dummies stay as codes, and take shape only for a few rows at a time.
struct Regressor {
  TermName name;
  Numbers numbers;          // empty for 1
  SharedArray<Code> codes;  // if there are any, it is 0 where the code is not `level`
  Code level = 0;

  bool isConstant() const { return codes.empty() && numbers.empty(); }
  void gather(std::span<const Row> rows, double* out) const;
  std::vector<double> values(std::size_t rows) const;
};

inline constexpr std::size_t kMostDummyLevels = 500;

// The columns that a term with no missing value stands for: one for each level but the base, or for
// each combination of such levels. Throws an Error if there are too many, or the base is absent.
std::vector<Regressor> regressorsOf(const Term& term);
// With the given levels for its categorical parts, so that two samples get the same columns.
std::vector<Regressor> regressorsOf(const Term& term, const std::vector<Categories>& levels);
// Itself, its categorical factors, or nothing.
std::vector<const Term*> categoricalParts(const Term& term);

// Throws an Error that names the limit if a variable has too many levels for dummies.
void requireFewLevels(const std::string& variable, std::size_t levels);

}  // namespace kinscope
