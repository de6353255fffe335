#pragma once

#include <span>
#include <vector>

// How closely two men with the same surname are related (Collado and Ortuño-Ortín 2016,
// Appendix C).
//
// A surname that has n men had s in their fathers' generation with a probability q(s | n) that is
// proportional to Poisson(n; growth s) s^-power. Two of the n have the same father with probability
// 1/s. So they are brothers (degree 1), cousins (2), and so on, with the probabilities
//
//   r1(n) = sum of q(s | n) / s,   rk(n) = sum of q(s | n) (1 - 1/s) r(k-1)(s)
//
// The appendix prints the second without the factor 1 - 1/s, but its Table 10 has it.
namespace kinscope::surnames {

struct Demography {
  double growth = 1.15;  // sons per man
  double power = 1.6;
};

// r[n][k - 1], for sizes n up to `largestSize` and degrees k up to `degrees`.
using DegreeProbabilities = std::vector<std::vector<double>>;
DegreeProbabilities degreeProbabilities(const Demography& demography, int largestSize, int degrees);

// The power, from 0 to 10, that is most likely to give the sizes up to `largestSize`. Larger
// surnames are left out: they hardly bear on the probabilities, and seldom follow the same power.
// Throws an Error if all of those sizes are 1.
double estimatePower(std::span<const double> sizes, int largestSize);

}  // namespace kinscope::surnames
