#pragma once

#include <array>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"

namespace kinscope {

inline constexpr double kPerThousand = 1000;

// Per 1,000 deliveries. With s and o the indicators of same-sex and opposite-sex twins, they are
// the means of s + o, (1 + f) o and s - f o, where f is the factor of Weinberg's rule.
struct TwinRates {
  double deliveries = 0;
  double sameSex = 0;
  double oppositeSex = 0;
  Estimate all, dizygotic, monozygotic;
};

// Every column is cut to the sample, which may have counts.
struct Deliveries {
  Sample sample;
  Numbers twins;    // 0 or 1
  Numbers sameSex;  // 1 for same-sex twins alone
  std::optional<Categories> groups;
  double shareOfBoys = 0.5;
  double level = 0.95;
};

struct TwinRatesResult {
  TwinRates overall;
  std::vector<TwinRates> groups;
  // The three rates of the sample, then those of each group in turn: "all", ..., "all@1990".
  Estimates estimates;
};

// The errors are those of weighted means. The intervals follow from them, but are not normal ones,
// which fail where twins are few.
TwinRatesResult twinRates(const Deliveries& deliveries, Progress& progress);

// Dizygotic pairs by the sex of the first twin, then of the second.
using PairCounts = std::array<std::array<double, 2>, 2>;

struct IndependenceOfSexes {
  PairCounts expected{};
  TestResult test;  // Pearson's chi-squared, with no continuity correction
  Estimate share;   // of the second sex among the children
};
// Throws an Error if one of the twins is always of one sex.
IndependenceOfSexes testIndependentSexes(const PairCounts& pairs, double level);

// The chi-squared test that dizygotic pairs divide as Weinberg's rule says.
TestResult testWeinbergRule(double sameSex, double oppositeSex, double shareOfBoys);

}  // namespace kinscope
