#pragma once

#include <vector>

#include "core/report/report_table.h"

namespace kinscope {

// What a column needs: `least` with its text wrapped, and `most` with none wrapped.
struct WidthRange {
  double least = 0;
  double most = 0;
};

// With two characters for the gap, where no font is at hand to measure.
WidthRange widthInCharacters(const DisplayColumn& column);

struct FittedColumns {
  double scale = 1;  // of the font; below 1 if even the wrapped table is too wide
  std::vector<double> widths;
};

// Fits a table on a page that is `room` wide. Text wraps before the font shrinks.
FittedColumns fitColumns(const std::vector<WidthRange>& columns, double room);

}  // namespace kinscope
