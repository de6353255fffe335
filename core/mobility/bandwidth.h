#pragma once

#include "core/base/progress.h"
#include "core/mobility/curve_model.h"
#include "core/stats/inference.h"

namespace kinscope {

// How a `by` variable is spread in one sample.
struct BySpread {
  Interval central;  // from the 1st to the 99th percentile, or the whole range if these agree
  Interval inner;    // from the 2.5th to the 97.5th, or `central` if these agree
  double range = 0;
  double sd = 0;
  double spacing = 0;  // the median step between distinct values
  double rule = 0;     // sd n^(-1/5), or sd n^(-1/6) with two `by` variables
};
std::vector<BySpread> spreadsOf(const CurveData& data);

// How many bandwidths away rows still count for something.
double practicalReach(Kernel kernel);

// The bandwidth at which a window just fails to reach from one value to the next.
double isolatingBandwidth(const BySpread& spread, Kernel kernel);

// The rule of thumb, or 1.5 times the isolating bandwidth where the rule would leave only gaps.
double ruleBandwidth(const BySpread& spread, Kernel kernel);

// The bandwidths that are worth trying: from very rough to nearly global.
Interval bandwidthRange(const BySpread& spread, Kernel kernel);

// At most `most` + 1 round numbers, evenly spaced within the range.
std::vector<double> roundGrid(Interval range, int most);

struct CrossValidation {
  std::vector<double> bandwidths;  // of the first `by` variable, ascending
  std::vector<double> criterion;   // missing where over a tenth of the rows cannot be predicted
  double best = kMissing;
  bool atEdge = false;  // no usable candidate lies beyond the best, on one side
};

// The mean squared leave-one-out error of a sample with both y and x, over the rows in the central
// range, at 24 bandwidths. A second `by` variable's is in proportion to its standard deviation. So
// that all candidates are judged on the same rows, a row that a bandwidth cannot predict keeps its
// error from the next wider one.
CrossValidation crossValidate(const CurveData& data, const CurveModel& model, Progress& progress);

}  // namespace kinscope
