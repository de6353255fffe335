#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/data/column.h"

// Changes that are worked out once per distinct value, not once per row.
namespace kinscope {

// A text column with labels[code] in place of each label. Equal labels merge, and an empty one is
// missing.
Column relabelled(const Column& text, const std::vector<std::string>& labels);

// values[code] for each row.
std::vector<double> valuesByCode(std::span<const Code> codes, std::span<const double> values);

// Numbers and dates spelled as Column::textAt() does; text as it is.
Column asTextColumn(const Column& column);

}  // namespace kinscope
