#pragma once

#include <algorithm>
#include <cmath>

#include "core/base/missing.h"

namespace kinscope::pedigree {

// Of the outcomes of a set of people.
struct OutcomeSums {
  double count = 0, sum = 0, squares = 0;

  void add(double outcome) { *this += {1, outcome, outcome * outcome}; }
  OutcomeSums& operator+=(const OutcomeSums& other) {
    count += other.count;
    sum += other.sum;
    squares += other.squares;
    return *this;
  }
  OutcomeSums operator-(const OutcomeSums& other) const {
    return {count - other.count, sum - other.sum, squares - other.squares};
  }
};

// All that a correlation needs of a set of pairs (x, y). Centre the outcome before summing it.
struct PairSums {
  double count = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0;

  // Pairs everyone in `left` with everyone in `right`.
  void addProduct(const OutcomeSums& left, const OutcomeSums& right) {
    count += left.count * right.count;
    x += left.sum * right.count;
    y += left.count * right.sum;
    xx += left.squares * right.count;
    yy += left.count * right.squares;
    xy += left.sum * right.sum;
  }
  void add(const PairSums& other, double weight = 1) {
    count += weight * other.count;
    x += weight * other.x;
    y += weight * other.y;
    xx += weight * other.xx;
    yy += weight * other.yy;
    xy += weight * other.xy;
  }

  // Missing if there is no pair, or either end does not vary beyond rounding.
  double correlation() const {
    constexpr double kRounding = 1e-11;
    const double left = xx - x * x / count, right = yy - y * y / count;
    if (!(left > kRounding * xx && right > kRounding * yy)) return kMissing;
    return std::clamp((xy - x * y / count) / std::sqrt(left * right), -1.0, 1.0);
  }
};

}  // namespace kinscope::pedigree
