#pragma once

#include <array>
#include <functional>
#include <vector>

#include "core/kinship/parameters.h"

namespace kinscope::kinship {

// An estimate, with the other values that fit its moments as well. Whatever differs among them is
// an accident of the search, so every figure that is derived from a fit passes through here.
struct Solution {
  // The length of the steps in `flat`, with variances as shares.
  static constexpr double kStep = 1e-5;

  Calibration estimate;
  std::vector<std::array<Calibration, 2>> flat;  // a step to either side along each flat direction
  std::vector<Calibration> rivals;               // other ends of the search that are as good

  // The figures at the estimate, which should be of order 1. One is missing if its slope along a
  // flat direction is above 0.001, or if a rival's differs by more than 0.005.
  using Figures = std::function<std::vector<double>(const Calibration&)>;
  std::vector<double> determined(const Figures& figures) const;

  // By that rule: predict() and ancestorCorrelations().
  std::vector<double> correlations(const std::vector<Path>& paths) const;
  std::vector<double> ancestors(std::size_t generations) const;
};

}  // namespace kinscope::kinship
