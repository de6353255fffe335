#include "core/surnames/probabilities.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "core/base/error.h"

namespace kinscope::surnames {
namespace {

// The sizes in the generation before, outside which q(s | n) is below rounding.
struct EarlierSizes {
  EarlierSizes(int size, double growth) {
    const double reach = 9 * std::sqrt(size) + 40;
    lowest = std::max(1, static_cast<int>((size - reach) / growth));
    highest = static_cast<int>((size + reach) / growth) + 1;
  }
  int lowest, highest;
};

// r of one degree for sizes up to `largest`, from r of the degree before; or from nothing, for
// brothers. Sizes beyond the end of `nearer` have none.
std::vector<double> nextDegree(const Demography& demography, int largest,
                               const std::vector<double>& nearer) {
  std::vector<double> logSizes(EarlierSizes(largest, demography.growth).highest + 1);
  for (std::size_t s = 1; s < logSizes.size(); ++s) logSizes[s] = std::log(s);
  std::vector<double> probabilities(largest + 1);
  for (int n = 1; n <= largest; ++n) {
    const auto logWeight = [&](int s) {
      return (n - demography.power) * logSizes[s] - demography.growth * s;
    };
    const double peak =
        logWeight(std::max(1, static_cast<int>((n - demography.power) / demography.growth)));
    const EarlierSizes sizes(n, demography.growth);
    double total = 0;
    for (int s = sizes.lowest; s <= sizes.highest; ++s) {
      const double weight = std::exp(logWeight(s) - peak), sameFather = 1.0 / s;
      total += weight;
      if (nearer.empty()) probabilities[n] += weight * sameFather;
      if (s < std::ssize(nearer)) probabilities[n] += weight * (1 - sameFather) * nearer[s];
    }
    probabilities[n] /= total;
  }
  return probabilities;
}

}  // namespace

DegreeProbabilities degreeProbabilities(const Demography& demography, int largestSize,
                                        int degrees) {
  // Only a population that has shrunk for long gets here, and two men of so large a surname are
  // brothers with a probability of 0.0001.
  constexpr int kLargestEarlierSize = 10'000;
  // A distant degree draws on the nearer ones at larger sizes.
  std::vector<int> largest(degrees, largestSize);
  for (int k = degrees - 1; k > 0; --k) {
    largest[k - 1] = std::clamp(EarlierSizes(largest[k], demography.growth).highest, largestSize,
                                std::max(largestSize, kLargestEarlierSize));
  }
  DegreeProbabilities bySize(largestSize + 1);
  std::vector<double> ofDegree;
  for (const int size : largest) {
    ofDegree = nextDegree(demography, size, ofDegree);
    for (int n = 0; n <= largestSize; ++n) bySize[n].push_back(ofDegree[n]);
  }
  return bySize;
}

double estimatePower(std::span<const double> sizes, int largestSize) {
  double count = 0, logs = 0;
  for (const double size : sizes) {
    if (size > largestSize) continue;
    ++count;
    logs += std::log(size);
  }
  if (logs == 0) throw Error("No rare surname is shared, so the power cannot be estimated.");
  const auto loss = [&](double power) {
    double total = 0;
    for (int size = 1; size <= largestSize; ++size) total += std::pow(size, -power);
    return power * logs / count + std::log(total);
  };
  constexpr int kBits = 26;
  return boost::math::tools::brent_find_minima(loss, 0.0, 10.0, kBits).first;
}

}  // namespace kinscope::surnames
