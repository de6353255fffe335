#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "core/report/table_grid.h"

namespace kinscope {

// The width of a text, in any one unit.
using TextWidth = std::function<double(std::string_view)>;

// In ems of Arial, near enough, for where no font is at hand to measure.
double widthInEms(std::string_view text);

// What a column needs, its gap included.
struct ColumnWidth {
  double least = 0;  // with its text wrapped
  double most = 0;   // with only long headings wrapped
  // The widest parts of its numbers before the decimal point, and from it on with and without any
  // stars or bracket.
  double head = 0, tail = 0, decimals = 0;

  // The place of the decimal point in a column that is so wide.
  double pointIn(double width, double gap, bool centered) const {
    return centered ? (width + head - decimals) / 2 : width - gap / 2 - tail;
  }
};
std::vector<ColumnWidth> measureColumns(const TableGrid& grid, const TextWidth& width, double gap);

struct FittedColumns {
  double scale = 1;  // of the font; below 1 if even the wrapped table is too wide
  std::vector<double> widths;

  double widthOf(std::size_t first, std::size_t span) const;
};

// Fits a table on a page that is `room` wide. Text wraps before the font shrinks.
FittedColumns fitColumns(const std::vector<ColumnWidth>& columns, double room);

// Breaks a text at spaces into lines that are no wider than `room`, as far as its words allow.
std::vector<std::string> wrappedLines(std::string_view text, const TextWidth& width, double room);

}  // namespace kinscope
