#pragma once

#include <string>
#include <vector>

#include "core/base/missing.h"
#include "core/data/sampling.h"
#include "core/data/term.h"

// The plain results that estimators share.
namespace kinscope {

inline constexpr const char* kConstantKey = "_cons";

struct Interval {
  double low = kMissing;
  double high = kMissing;
};

struct Estimate {
  double value = kMissing;
  double se = kMissing;
  double t = kMissing;
  double p = kMissing;
  Interval interval;
};

// The t test and interval of a value. Infinite degrees of freedom give the normal ones.
Estimate estimateWith(double value, double se, double level, double degrees = kInfinity);

struct Coefficient {
  TermName term;
  Estimate estimate;
};

// An F test, or a chi-squared test if `denominator` is missing.
struct TestResult {
  double statistic = kMissing;
  double numerator = kMissing;
  double denominator = kMissing;
  double p = kMissing;
};
TestResult fTest(double statistic, double numerator, double denominator);
TestResult chiSquaredTest(double statistic, double degrees);

// Disjoint intervals in ascending order. An end can be infinite, and the set can be empty.
struct ConfidenceSet {
  std::vector<Interval> pieces;

  bool bounded() const;
  bool contains(double value) const;
};

}  // namespace kinscope
