#pragma once

#include <array>
#include <vector>

#include "core/data/column.h"
#include "core/stats/inference.h"

namespace kinscope {

// Shares of deliveries. With s and o the indicators of same-sex and opposite-sex twins, they are
// the means of s + o, s - f o and (1 + f) o, where f is the factor of Weinberg's rule.
struct TwinRates {
  std::size_t deliveries = 0;
  std::size_t sameSex = 0;
  std::size_t oppositeSex = 0;
  Estimate all, monozygotic, dizygotic;
};

struct Deliveries {
  Numbers twins;    // 0 or 1
  Numbers sameSex;  // 1 for same-sex twins alone
  Numbers weights;  // empty for none
};

// Over the given rows. The errors are those of a weighted mean of independent rows. The intervals
// are not normal ones, which fail where twins are few.
TwinRates twinRates(const Deliveries& deliveries, std::span<const Row> rows, double shareOfBoys,
                    double level);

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
