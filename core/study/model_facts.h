#pragma once

#include "core/options/option.h"
#include "core/report/report.h"

namespace kinscope {

// Readies one run for journal tables. A report with no models gets one for each set of its
// estimates, and every model learns its data set, outcome, controls and fixed effects from the
// options of those names.
void completeModels(Report& report, const Inputs& inputs);

}  // namespace kinscope
