#pragma once

#include "core/report/report.h"
#include "core/stats/regression.h"

namespace kinscope {

// Adds the stages, the instruments' strength and the Anderson-Rubin set to the report, and the
// specification tests to `tests`.
void addIvDiagnostics(Report& report, ReportTable& tests, const IvDiagnostics& iv,
                      const RegressionProblem& problem);

// A regression can be a mean of its outcome. All of it rests on a few people if they alone carry
// its regressors, or its instruments.
Basis basisOfRegression(const RegressionProblem& problem, const RegressionResult& result);

}  // namespace kinscope
