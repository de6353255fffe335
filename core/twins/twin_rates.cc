#include "core/twins/twin_rates.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/stats/distributions.h"
#include "core/twins/twin_births.h"

namespace kinscope {
namespace {

// Clopper and Pearson's, for a share of `rows` rows.
Interval exactShareInterval(double share, double rows, double level) {
  const auto lowest = [&](double events) {
    if (events <= 0) return 0.0;
    const double others = rows - events + 1;
    return events / (events + others * fCritical((1 + level) / 2, 2 * others, 2 * events));
  };
  return {lowest(share * rows), 1 - lowest((1 - share) * rows)};
}

// For s - factor o, from the intervals of two shares that exclude each other (Zou and Donner 2008).
Interval differenceInterval(const Estimate& s, const Estimate& o, double factor) {
  const double both = s.value * o.value;
  const double r = both > 0 ? std::sqrt(both / ((1 - s.value) * (1 - o.value))) : 0;
  const auto margin = [&](double a, double b) { return std::sqrt(a * a + b * b + 2 * r * a * b); };
  const double value = s.value - factor * o.value;
  return {value - margin(s.value - s.interval.low, factor * (o.interval.high - o.value)),
          value + margin(s.interval.high - s.value, factor * (o.value - o.interval.low))};
}

}  // namespace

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
  // The effective number of rows is Korn and Graubard's. A few twins can miss the large weights by
  // chance, so they count for no more than rows with the whole sample's spread of weights would.
  const double kish = total * total / (squaredWeights[0] + squaredWeights[1] + squaredWeights[2]);
  const auto shareOf = [&](std::size_t oppositeSex, std::size_t sameSex) {
    Estimate share = meanOf(static_cast<double>(oppositeSex), static_cast<double>(sameSex));
    const auto events = static_cast<double>(oppositeSex * counts[1] + sameSex * counts[2]);
    const double effective = share.se > 0
                                 ? std::min(share.value * (1 - share.value) / (share.se * share.se),
                                            events * kish / n / share.value)
                                 : kish;
    share.interval = exactShareInterval(share.value, effective, level);
    return share;
  };
  const double factor = weinbergFactor(shareOfBoys);
  TwinRates rates{rows.size(),   counts[2],          counts[1],
                  shareOf(1, 1), meanOf(-factor, 1), meanOf(1 + factor, 0)};
  const Estimate opposite = shareOf(1, 0);
  rates.dizygotic.interval = {(1 + factor) * opposite.interval.low,
                              (1 + factor) * opposite.interval.high};
  rates.monozygotic.value = monozygoticPart(weights[2], weights[1], factor) / total;
  rates.monozygotic.interval = differenceInterval(shareOf(0, 1), opposite, factor);
  return rates;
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
