#pragma once

#include "core/siblings/group_sums.h"

namespace kinscope::siblings {

// A model's REML estimates: the levels' variances, the rows' own, and then the coefficients.
struct NestedFit {
  Positions kept;  // the regressors that are not collinear
  Vector values;
  Matrix normalCovariance;  // if the effects are normal
  Matrix influence;         // a row for each outermost group, with its weight applied
};

enum class Wanted { Values, Errors };
NestedFit fitNested(const NestedModel& model, Wanted wanted, Progress& progress);

}  // namespace kinscope::siblings
