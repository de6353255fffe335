#pragma once

#include <vector>

#include "core/data/categories.h"

namespace kinscope {

// Marks each row that is alone in one of its groups, or is left alone once such rows are gone. A
// row whose count is above 1 is never alone; with no counts, each is 1.
std::vector<char> findSingletons(const std::vector<Groups>& effects, const Numbers& counts);

}  // namespace kinscope
