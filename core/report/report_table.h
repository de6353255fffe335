#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/table.h"
#include "core/report/cell.h"

namespace kinscope {

struct TableGrid;

struct ReportColumn {
  std::string name;   // for programs; never changes
  std::string title;  // for people; a column without one is left out of what they read
  Format format;
  Basis basis;  // of each of its cells, beside their own; its title is withheld with them
};

struct ReportTable {
  std::string name;  // for programs; never changes
  std::string title;
  std::vector<ReportColumn> columns;
  std::vector<std::vector<Cell>> rows;
  std::vector<std::string> notes;
  // Starts collapsed in the window: for long tables and second-order detail.
  bool folded = false;
  // Holds one row per person. It can feed a data set, but no report or export shows it.
  bool microdata = false;
  // Stands in for `rows` in a microdata table, which may have millions.
  TablePtr data;
  // Choosing a row in the window sets this option to the key of the row's cell in `pickColumn`.
  std::string pickOption, pickColumn;
  // Handed on to a data set that is made from this table.
  std::shared_ptr<const TableOrigin> origin;
  // Of each cell, beside its own and its column's.
  Basis basis;
  // The window shows only so many rows until the user asks for the rest.
  std::optional<std::size_t> openRows;
  // Panels, spanning headings and rules, if it has any; see core/report/table_grid.h.
  std::shared_ptr<const TableGrid> layout;

  // One cell per column. Each of them rests on `behind`, too.
  void add(std::vector<Cell> row, const Basis& behind = {});
  // The position of the column of that name, or columns.size().
  std::size_t columnIndex(std::string_view column) const;
  // The table as data for another analysis. Text cells give their keys.
  Table toData() const;
};

}  // namespace kinscope
