#pragma once

#include <vector>

#include "core/data/sampling.h"
#include "core/stats/matrix.h"

// What the covariances of dense and of sparse scores share.
namespace kinscope {

// A covariance is a weighted sum of these: one, or three with two-way clusters.
struct OneWay {
  Sampling sampling;
  double weight = 1;
};

std::vector<OneWay> oneWayParts(const Sampling& sampling);

// What the square of a unit's total is multiplied by.
double unitFactor(const Sampling& sampling, std::size_t unit);

Index stratumCount(const Sampling& sampling);

// Scales each stratum's sum of totals, so that its square is what centring takes away.
void scaleForCentring(Matrix& stratumSums, const Sampling& sampling);

}  // namespace kinscope
