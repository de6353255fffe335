#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/bootstrap.h"
#include "core/data/column.h"

namespace kinscope {

// What a table's maker knows beyond its cells, such as the microdata behind a table of moments or
// the truth behind a simulation. An analysis that can use it asks with Table::origin<T>().
class TableOrigin {
 public:
  virtual ~TableOrigin() = default;
};

struct Survey;

// Named numbers that a data set's formulas can use.
using FormulaParameters = std::map<std::string, double>;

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
  // The given rows, with this table's notes, parameters and origin, and no survey or subgroup.
  Table select(std::span<const Row> rows) const;

  const FormulaParameters& parameters() const { return parameters_; }
  // Throws an Error if a column has the name of one.
  void setParameters(FormulaParameters parameters);

  // The column that `compute` makes of this table. The last few are remembered by their formulas.
  Column derived(const std::string& formula, const std::function<Column()>& compute) const;
  // Equal for the copies of a table, whatever their subgroups, until one's columns change.
  std::shared_ptr<const void> identity() const { return derived_; }

  template <typename T>
  const T* origin() const {
    return dynamic_cast<const T*>(origin_.get());
  }
  void setOrigin(std::shared_ptr<const TableOrigin> origin) { origin_ = std::move(origin); }

  // How the table was read and prepared, and what its user should look at, as sentences.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool simulated = false;

  // What a Sample of this table obeys: how its rows were drawn, which of them are under study (in
  // ascending order; all if it is not set), and whether errors come from a bootstrap.
  std::shared_ptr<const Survey> survey;
  std::optional<SharedArray<Row>> subgroup;
  std::optional<Bootstrap> bootstrap;
  // The columns that tell people apart, where one person may have several rows.
  std::vector<Column> personIds;

 private:
  struct Derived;
  static std::shared_ptr<Derived> nothingDerived();
  void requireLength(const Column& column) const;

  std::vector<Column> columns_;
  FormulaParameters parameters_;
  std::shared_ptr<Derived> derived_ = nothingDerived();
  std::shared_ptr<const TableOrigin> origin_;
};

using TablePtr = std::shared_ptr<const Table>;

}  // namespace kinscope
