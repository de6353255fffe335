#pragma once

#include "core/report/figure.h"
#include "core/report/report_table.h"

namespace kinscope {

// All that a figure draws, one row per point, so that it can be drawn again elsewhere. A position
// on an axis of categories is given as its label.
ReportTable figureNumbers(const Figure& figure);

}  // namespace kinscope
