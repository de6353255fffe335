#pragma once

#include <functional>

#include "core/stats/inference.h"

// Searches and unions over theta.
namespace kinscope {

// The theta in [-1, 1] at which `value` is lowest; missing if `value` always is.
double thetaOfLowest(const std::function<double(double)>& value);

// What an estimate passes through between two thetas. It is a ratio of two linear functions of
// theta, so it is monotone but for the pole.
ConfidenceSet pathOfEstimates(double first, double last, bool crossesPole);

ConfidenceSet unionOf(std::vector<Interval> pieces);

}  // namespace kinscope
