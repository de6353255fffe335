#pragma once

#include "core/report/figure.h"

namespace kinscope {

// Sets several panels of heat maps out in rows, on one colour scale.
void arrangeHeatMaps(Figure& figure);

}  // namespace kinscope
