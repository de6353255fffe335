#pragma once

#include <set>
#include <string>

#include "core/data/table.h"

namespace kinscope {

using RareLabels = std::set<std::string, std::less<>>;

// The texts and value labels that fewer than so many of the table's rows have. Those with a digit
// are left out, since prose is screened for numbers anyway.
RareLabels rareLabels(const Table& table, int fewest);

}  // namespace kinscope
