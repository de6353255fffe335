#include "core/twins/twin_rates.h"

#include <cmath>

#include "core/base/error.h"
#include "core/twins/twin_births.h"

namespace kinscope {

TwinRates twinRates(const Deliveries& deliveries, std::span<const Row> rows, double shareOfBoys,
                    double level) {
  // Single births, opposite-sex twins and same-sex twins.
  std::array<double, 3> weights{};
  std::array<double, 3> squaredWeights{};
  std::array<std::size_t, 3> counts{};
  for (const Row row : rows) {
    const auto kind = static_cast<std::size_t>(deliveries.twins[row] + deliveries.sameSex[row]);
    const double weight = deliveries.weights.empty() ? 1 : deliveries.weights[row];
    weights[kind] += weight;
    squaredWeights[kind] += weight * weight;
    ++counts[kind];
  }
  const double total = weights[0] + weights[1] + weights[2];
  const auto n = static_cast<double>(rows.size());
  const auto meanOf = [&](double oppositeSex, double sameSex) {
    const double mean = (oppositeSex * weights[1] + sameSex * weights[2]) / total;
    const double squares = squaredWeights[0] * mean * mean +
                           squaredWeights[1] * std::pow(oppositeSex - mean, 2) +
                           squaredWeights[2] * std::pow(sameSex - mean, 2);
    return estimateWith(mean, squares > 0 ? std::sqrt(squares * n / (n - 1)) / total : kMissing,
                        level);
  };
  const double factor = weinbergFactor(shareOfBoys);
  return {rows.size(),  counts[2],          counts[1],
          meanOf(1, 1), meanOf(-factor, 1), meanOf(1 + factor, 0)};
}

IndependenceOfSexes testIndependentSexes(const PairCounts& pairs, double level) {
  const std::array<double, 2> first = {pairs[0][0] + pairs[0][1], pairs[1][0] + pairs[1][1]};
  const std::array<double, 2> second = {pairs[0][0] + pairs[1][0], pairs[0][1] + pairs[1][1]};
  if (first[0] * first[1] * second[0] * second[1] == 0) {
    throw Error(
        "The test of independent sexes needs dizygotic pairs with both sexes among the first twins "
        "and among the second twins. Check the counts, or the coding of sex and zygosity.");
  }
  const double total = first[0] + first[1];
  IndependenceOfSexes result;
  double statistic = 0;
  for (const std::size_t i : {0, 1}) {
    for (const std::size_t j : {0, 1}) {
      result.expected[i][j] = first[i] * second[j] / total;
      statistic += std::pow(pairs[i][j] - result.expected[i][j], 2) / result.expected[i][j];
    }
  }
  result.test = chiSquaredTest(statistic, 1);
  const double share = (first[1] + second[1]) / (2 * total);
  result.share = estimateWith(share, std::sqrt(share * (1 - share) / (2 * total)), level);
  return result;
}

TestResult testWeinbergRule(double sameSex, double oppositeSex, double shareOfBoys) {
  const double share = 1 / (1 + weinbergFactor(shareOfBoys));
  const double pairs = sameSex + oppositeSex;
  return chiSquaredTest(std::pow(oppositeSex - share * pairs, 2) / (pairs * share * (1 - share)),
                        1);
}

}  // namespace kinscope
