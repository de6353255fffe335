#pragma once

#include <span>
#include <vector>

#include "core/base/missing.h"

namespace kinscope {

// The shares of the weight that lie below a row, and at or below it. Tied rows have the same span.
struct RankSpan {
  double from = 0, to = 1;

  double middle() const { return (from + to) / 2; }
  // The part of the span that lies in quantile group `group` of `groups`.
  double shareIn(int group, int groups) const;
};

// Ranks among the rows of the same cohort. Empty weights are equal; empty cohorts are one.
std::vector<RankSpan> rankSpans(std::span<const double> values, std::span<const double> weights,
                                std::span<const Code> cohorts);

}  // namespace kinscope
