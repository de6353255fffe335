#pragma once

#include <vector>

#include "core/data/people.h"
#include "core/stats/summary.h"

// The people behind descriptive statistics. Columns are cut to the sampling's rows.
namespace kinscope {

// Of the number of rows that have a value and of the number that lack one, which add up.
struct Presence {
  Basis present, missing;
};
Presence presenceOf(const Sampling& sampling, const Column& column);

// One for each bin. A value outside the bins is in none.
std::vector<Basis> basesOfBins(const Sampling& sampling, const Numbers& values,
                               const Histogram& bins);

// Of a statistic over the rows that have both values.
Basis basisOfPair(const Sampling& sampling, const Numbers& one, const Numbers& other);

}  // namespace kinscope
