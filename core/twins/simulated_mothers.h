#pragma once

#include <cstdint>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

// Mothers of at least two children, some with twins at the second birth. A career index, made of
// age, schooling and an unobserved drive, raises earnings and lowers further fertility. With
// g = tanh(index), which has mean zero, the chances of twins are
//
//   dizygotic:   rate (1 + selection g)        monozygotic: rate (1 + theta selection g)
//
// so whatever is related to the index is theta times as selected among the monozygotic.
struct MothersModel {
  static constexpr int kFirstYear = 1980;
  static constexpr int kYears = 21;

  std::size_t mothers = 200000;
  double effect = -0.2;  // of one more child on log earnings
  double theta = 0;
  double selection = 0.8;
  double monozygoticRate = 0.004;
  double dizygoticRate = 0.012;  // in the middle year
  double trend = 0;              // the dizygotic rate runs from 1 - trend to 1 + trend times that
  double shareOfBoys = 0.5;
  std::uint64_t seed = 1;
  int birth = 2;         // with 1, the twins come first and a mother may have one child
  bool history = false;  // adds work, health and the level of education; the rest stays the same

  double dizygoticRateIn(double year) const {
    return dizygoticRate * (1 + trend * (2 * (year - kFirstYear) / (kYears - 1) - 1));
  }
};

// The origin of a simulated table.
struct MothersTruth : TableOrigin {
  static constexpr const char* kOutcome = "log_earnings";
  static constexpr const char* kTreatment = "children";
  static constexpr const char* kYear = "year";

  explicit MothersTruth(const MothersModel& used) : model(used) {}
  MothersModel model;
};

// A seed fixes each mother's random numbers, so the data move little when a parameter does.
Table simulateMothers(const MothersModel& model, Progress& progress);

}  // namespace kinscope
