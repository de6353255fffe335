#pragma once

#include <optional>

#include "core/data/column.h"

namespace kinscope {

// The column with mean 0 and standard deviation 1 over all rows that have a value, within each
// cohort if there are cohorts. It is missing where the cohort is, and in a cohort whose values are
// all equal. Throws an Error if that leaves nothing.
Column standardized(const Column& column, const std::optional<Column>& cohort,
                    const Numbers& weights);

// Formulas take the standardising as fixed. This is about the factor by which allowing for it would
// scale the error of the slope of y on x: below 1 for normal traits, and above for heavy tails.
double standardizingFactor(const Numbers& x, const Numbers& y, const Numbers& weights);

}  // namespace kinscope
