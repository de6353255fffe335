#pragma once

#include "core/stats/estimates.h"

namespace kinscope {

// Gives a share Wilson's interval, which stays within 0 and 1 and covers near both. Its number of
// trials is the one that gives the share's error, so it heeds any design. A handful of events says
// little of that number, and then it leans towards `trials`, and the interval gets up to half an
// event of continuity correction.
void useShareInterval(Quantity& share, double trials, double level);

}  // namespace kinscope
