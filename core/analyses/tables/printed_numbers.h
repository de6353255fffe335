#pragma once

#include <string>
#include <vector>

#include "core/report/cell.h"

namespace kinscope {

// As formatNumber(), but a number that would print as zero gets two significant digits.
std::string visibleNumber(double number, Format format);

struct PrintedEstimate {
  std::string estimate;
  std::string error;  // in parentheses; empty if there is none
};
// If either would print as zero it gets two significant digits, and the other keeps up with it.
PrintedEstimate printEstimate(double estimate, double error, int decimals);

// One star for each level that `p` is below.
std::string starsFor(double p, const std::vector<double>& levels);

}  // namespace kinscope
