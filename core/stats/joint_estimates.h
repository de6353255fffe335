#pragma once

#include <vector>

#include "core/stats/estimates.h"

// Quantities from several sets of estimates, taken together.
namespace kinscope {

struct Picked {
  const Estimates* estimates = nullptr;
  Index quantity = 0;

  const Quantity& operator*() const { return estimates->quantities[quantity]; }
  const Quantity* operator->() const { return &**this; }
};

// Each set keeps its own covariance. Across sets that share rows or clusters, quantities have the
// correlation of their influence values, as in Stata's suest. Sets from different tables, or with
// no influence values, are independent. Throws an Error if two are clustered in different ways.
Matrix jointCovariance(const std::vector<Picked>& picked);

// That the quantities are all equal, where each comes from a group of its own: a Wald test with
// Welch's correction for the groups' estimated variances. Missing if the covariance is singular.
TestResult equalityTest(const std::vector<Picked>& picked);

}  // namespace kinscope
