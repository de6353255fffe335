#pragma once

#include "core/mobility/income_simulation.h"
#include "core/mobility/two_sample_iv.h"
#include "core/report/report.h"

namespace kinscope {

// The leading values and the figures of two-sample-iv. `origin` is null unless the data are
// simulated.
void addTwoSampleHeadline(Report& report, const TwoSampleProblem& problem,
                          const TwoSampleResult& result, const IncomeTruth* origin);

}  // namespace kinscope
