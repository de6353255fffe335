#pragma once

#include <array>
#include <cstring>

#include "core/mobility/sorted_sample.h"

namespace kinscope {

// A few numbers with the arithmetic of one. A running sum for each lane allows vector instructions
// without reordering anything. They are passed by reference, since the way to pass them by value
// depends on the processor.
inline constexpr Index kLanes = SortedSample::kSpareRows;
#ifdef __GNUC__
using Lanes [[gnu::vector_size(kLanes * sizeof(double))]] = double;
inline void raiseToZero(Lanes& lanes) { lanes = lanes > 0 ? lanes : 0; }
#else
using Lanes = Eigen::Array<double, kLanes, 1>;
inline void raiseToZero(Lanes& lanes) { lanes = lanes.max(0); }
#endif

struct alignas(64) StoredLanes : std::array<double, kLanes> {};

inline void load(Lanes& lanes, const double* values) { std::memcpy(&lanes, values, sizeof lanes); }
inline void store(const Lanes& lanes, double* values) { std::memcpy(values, &lanes, sizeof lanes); }
inline void setToZero(Lanes& lanes) { load(lanes, StoredLanes().data()); }

inline double totalOf(const Lanes& sums) {
  static_assert(kLanes == 8);
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

}  // namespace kinscope
