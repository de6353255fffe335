#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/formula/syntax.h"

namespace kinscope::formula {

// What a part of a formula gives: a column, or a constant, which is a column of one row.
struct Value {
  Column column;
  bool constant = false;
  FormulaSpan span;

  bool isText() const { return column.isText(); }
  bool isDate() const { return column.type() == ColumnType::Date; }
  // The literals . and "".
  bool isMissingConstant() const { return constant && column.missingAt(0); }
  std::size_t index(std::size_t row) const { return constant ? 0 : row; }
  bool missingAt(std::size_t row) const { return column.missingAt(index(row)); }
  // Of text; empty if it is missing.
  std::string_view textAt(std::size_t row) const;
  // With a row for each of the table's.
  Column spread(std::size_t rows) const;
};

// A value as numbers. Throws a Fault if it is text.
class NumberView {
 public:
  explicit NumberView(const Value& value);
  double operator[](std::size_t row) const { return values_[row * stride_]; }

 private:
  const double* values_;
  std::size_t stride_;
};

// The arguments of a function or operator, and the means to make its result.
struct Call {
  std::vector<Value> arguments;
  std::size_t tableRows = 0;
  FormulaSpan span;
  const Groups* within = nullptr;  // that every group function works within

  const Value& operator[](std::size_t i) const { return arguments[i]; }
  std::size_t size() const { return arguments.size(); }
  bool constant() const;
  std::size_t rows() const { return constant() ? 1 : tableRows; }
  Value result(Column column) const { return {std::move(column), constant(), span}; }

  // numberAt(row) for each row. What is not finite, such as ln(0) or 1/0, is missing.
  template <typename NumberAt>
  Value numbers(NumberAt numberAt, bool date = false) const {
    std::vector<double> values = largeArray<double>(rows());
    const Chunks chunks(values.size());
    parallelFor(chunks.count(), [&](std::size_t chunk) {
      for (std::size_t row = chunks.begin(chunk), end = chunks.end(chunk); row < end; ++row) {
        const double value = numberAt(row);
        values[row] = std::isfinite(value) ? value : kMissing;
      }
    });
    return result((date ? Column::date : Column::numeric)("", std::move(values), {}));
  }
};

}  // namespace kinscope::formula
