#pragma once

#include <cstdint>

#include "core/data/table.h"

// Fathers and sons with a known elasticity that varies with the father's schooling s:
//
//   father's permanent log income  x = 10.3 + 0.045 (s - 12) + occupation's premium + noise
//   son's log income               y = 10.4 + b(s) (x - 10.3) + direct (s - 12) + noise
//
// A single year's income measures x with an error. Occupation goes with schooling, and reaches the
// son through x alone, so it is a valid instrument.
namespace kinscope {

enum class CurveShape { Hump, Flat, Rising, Falling, Valley };

struct IncomeWorld {
  CurveShape shape = CurveShape::Hump;
  double elasticity = 0.4;        // midway between the lowest and the highest
  double spread = 0.3;            // from the lowest to the highest
  double measurementError = 0.4;  // its standard deviation
  double schoolingEffect = 0;     // `direct`
  bool wholeYears = true;

  double elasticityAt(double schooling) const;
};

enum class IncomeTable {
  Sons,           // with the father's schooling and occupation, but not his income
  PseudoFathers,  // other men of the fathers' generation
  Linked,         // the same sons, with their own fathers' incomes
};

// The origin of each simulated table.
struct IncomeTruth : TableOrigin {
  static constexpr const char* kOutcome = "son_log_income";
  static constexpr const char* kBy = "father_schooling";
  // Whether the column is one of the measures of the father's income.
  static bool isRegressor(const std::string& name);

  IncomeWorld world;
  double meanElasticity = 0;  // over the table's rows
};

Table simulateIncomes(const IncomeWorld& world, IncomeTable table, std::size_t rows,
                      std::uint64_t seed);
// The ages at which the incomes of that table were recorded, drawn at random.
void addAges(Table& people, IncomeTable table, std::uint64_t seed);

}  // namespace kinscope
