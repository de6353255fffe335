#pragma once

#include <string>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// A column at a glance.
struct ColumnProfile {
  std::size_t missing = 0;
  // Counts of rows: a histogram of numbers and dates, or the commonest values of text.
  std::vector<double> bars;
  std::string values;  // "0 to 18", "2 values: male, female"
};

ColumnProfile profileOf(const Column& column);

}  // namespace kinscope
