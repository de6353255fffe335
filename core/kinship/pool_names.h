#pragma once

#include <string>

#include "core/kinship/pool.h"

// Everyday words for a row of correlations. Unlike plainName(), those of a pool are a summary: two
// pools can have one name, and it cannot be typed back.
namespace kinscope::kinship {

// That of its kinships if they have one, "Twins of unknown zygosity", "Cousins through twins", or
// else the families in a list.
std::string familyName(const Pool& pool);

// plainName() of a single kinship. Of a pool, the family, the sexes and for cousins the side:
// "Half-cousins: women, mothers’ side".
std::string poolName(const Pool& pool);

// The same, cut to fit an axis: "Half-cousins: women, maternal".
std::string briefName(const Pool& pool);

}  // namespace kinscope::kinship
