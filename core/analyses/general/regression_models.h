#pragma once

#include "core/report/report.h"
#include "core/stats/regression.h"

namespace kinscope {

// The regression's column in a journal table, with the report's titled values as its statistics.
// On request, 2SLS also gives its first stages, its reduced form and OLS.
void addRegressionModels(Report& report, const RegressionProblem& problem,
                         const RegressionResult& result);

}  // namespace kinscope
