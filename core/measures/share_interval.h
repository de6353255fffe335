#pragma once

#include "core/stats/estimates.h"

namespace kinscope {

// Gives a share Wilson's interval, which stays within 0 and 1 and covers near both. Its number of
// trials is the one that gives the share's error, so it heeds any design. A share of 0 or 1 says
// nothing of that number, and takes `trials`.
void useShareInterval(Quantity& share, double trials, double level);

}  // namespace kinscope
