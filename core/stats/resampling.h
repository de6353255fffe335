#pragma once

#include <functional>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"
#include "core/stats/resampler.h"

// Errors from a bootstrap or from replicate weights, for any estimator.
namespace kinscope {

// estimator(sample), with errors from the sample's bootstrap or replicates if it has them. In a
// draw the estimator need only give the values, and an Error makes the draw a failed one.
Estimates estimate(const Sample& sample, const std::function<Estimates(const Sample&)>& estimator,
                   Progress& progress);

// Replaces the errors of estimates from independent samples in the same way. Draws are matched to
// the estimates by their keys.
using Refit = std::function<Estimates(const std::vector<Sample>&)>;
void resample(Estimates& estimates, const std::vector<Sample>& samples, const Refit& refit,
              Progress& progress);

// A row of values(multipliers) for each draw, on all cores. A draw that throws an Error is missing.
Matrix drawValues(const Resampler& resampler, Index width,
                  const std::function<Vector(const std::vector<double>& multipliers)>& values,
                  Progress& progress);

// For an estimator that makes its own draws: a row of `drawn` for each, with a column per quantity.
void takeErrorsFromDraws(Estimates& estimates, const Matrix& drawn, const Resampler& resampler);

// Rows cannot be refitted with a negative weight, so such replicates keep their linearised errors.
bool canRefit(const Sampling& sampling);

}  // namespace kinscope
