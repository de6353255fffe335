#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/data/table.h"

// The steps behind a column's menu. The last note of each result is its report.
namespace kinscope {

// What is empty stays as it is.
struct ColumnEdit {
  std::string column;
  std::string name;
  std::optional<std::string> label;
  // These three apply in this order.
  std::vector<std::string> missingCodes;
  std::optional<ColumnType> type;
  std::optional<std::map<double, std::string>> valueLabels;  // in place of all that it has

  bool changesNothing() const { return *this == ColumnEdit{column}; }
  bool operator==(const ColumnEdit&) const = default;
};

struct SortOptions {
  std::vector<std::string> by;
  bool descending = false;

  bool operator==(const SortOptions&) const = default;
};

struct DropOptions {
  std::vector<std::string> columns;

  bool operator==(const DropOptions&) const = default;
};

// The column keeps its place. Words that become numbers are numbered in their order and kept as
// value labels, and labelled numbers that become text are spelled by their labels.
Table editColumn(const Table& table, const ColumnEdit& edit);

// Ties keep their order, and missing values come last.
Table sortRows(const Table& table, const SortOptions& options);

Table dropColumns(const Table& table, const DropOptions& options);

}  // namespace kinscope
