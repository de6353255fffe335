#pragma once

#include "core/mobility/mobility_measures.h"
#include "core/report/report.h"

namespace kinscope {

// The warnings and notes of mobility-summary.
void addSummaryRemarks(Report& report, const MobilityProblem& problem,
                       const MobilityResult& result);

}  // namespace kinscope
