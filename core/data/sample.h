#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/table.h"
#include "core/data/term.h"

namespace kinscope {

// The columns that an estimate needs in every row.
struct Needs {
  std::vector<Column> columns;
  // Rows with a missing or zero weight are dropped. A negative weight is an error.
  std::optional<Column> weights;

  Needs& add(const Column& column);
  Needs& add(const std::optional<Column>& column);
  Needs& add(const std::vector<Column>& more);
  Needs& add(const std::vector<Term>& terms);
};

// The rows of a table that an estimate uses, and why it leaves out the others.
class Sample {
 public:
  // A dropped row counts once, under the first reason that applies.
  struct Dropped {
    std::string reason;  // "missing “age”"
    std::size_t rows = 0;
  };

  // Throws an Error that says where the rows went, if none is left.
  Sample(const Table& table, const Needs& needs);

  std::size_t size() const { return size_; }
  std::size_t tableRows() const { return tableRows_; }
  const std::vector<Dropped>& dropped() const { return dropped_; }
  // The table's row behind the sample's i-th.
  Row row(std::size_t i) const { return size_ == tableRows_ ? static_cast<Row>(i) : rows_[i]; }

  // A column of the table, cut to the sample. Nothing is copied if no row was dropped.
  Column operator[](const Column& column) const;
  std::vector<Term> operator[](const std::vector<Term>& terms) const;
  Numbers numbers(const Column& column) const;
  // Empty if there are none.
  const Numbers& weights() const { return weights_; }

  // "753 of 800 rows used; dropped 40 missing “wage” and 7 with zero weight."
  std::string summary() const;

 private:
  std::size_t tableRows_;
  std::size_t size_;
  std::vector<Row> rows_;
  std::vector<Dropped> dropped_;
  Numbers weights_;
};

}  // namespace kinscope
