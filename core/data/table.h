#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// What a table's maker knows beyond its cells, such as the microdata behind a table of moments or
// the truth behind a simulation. An analysis that can use it asks with Table::origin<T>().
class TableOrigin {
 public:
  virtual ~TableOrigin() = default;
};

// Columns of equal length with distinct names. A copy shares their values.
class Table {
 public:
  Table() = default;
  explicit Table(std::vector<Column> columns);

  std::size_t rows() const { return columns_.empty() ? 0 : columns_.front().size(); }
  const std::vector<Column>& columns() const { return columns_; }
  std::vector<std::string> names() const;

  // The column of that name, or else the only one that differs from it in letter case alone.
  const Column* find(std::string_view name) const;
  // As find(), but throws an Error that names the nearest column.
  const Column& column(std::string_view name) const;

  // Appends the column, or replaces the one of the same name.
  void set(Column column);
  // The given rows, with this table's notes and origin.
  Table select(std::span<const Row> rows) const;

  template <typename T>
  const T* origin() const {
    return dynamic_cast<const T*>(origin_.get());
  }
  void setOrigin(std::shared_ptr<const TableOrigin> origin) { origin_ = std::move(origin); }

  // How the table was read and prepared, and what its user should look at, as sentences.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool simulated = false;

 private:
  void requireLength(const Column& column) const;

  std::vector<Column> columns_;
  std::shared_ptr<const TableOrigin> origin_;
};

using TablePtr = std::shared_ptr<const Table>;

}  // namespace kinscope
