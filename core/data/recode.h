#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/data/column.h"

// Changes that are worked out once per distinct value, not once per row.
namespace kinscope {

// A text column with labels[code] in place of each label. Equal labels merge, and an empty one is
// missing.
Column relabelled(const Column& text, std::span<const std::string> labels);

// A numeric or date column with other values, and all else as it is.
Column withNumbers(const Column& column, Numbers values);

// The column with `reasons` for the rows that have none yet. Equal labels merge, and an empty one
// is no reason.
Column withMoreReasons(const Column& column, const Categories& reasons);

// values[code] for each row.
std::vector<double> valuesByCode(std::span<const Code> codes, std::span<const double> values);

// Numbers and dates spelled as Column::textAt() does; text as it is.
Column asTextColumn(const Column& column);

}  // namespace kinscope
