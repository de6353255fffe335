#pragma once

#include "tests/benchmarks/job.h"

namespace kinscope::bench {

inline constexpr std::size_t kRegisterRows = 2'000'000;  // times the scale
inline constexpr std::size_t kRegisterColumns = 12;

// A simulated CSV file, written once in a run: y, an endogenous x, its instrument z, the controls
// c1 to c8, and family, which has a fifth as many values as there are rows, in random order.
std::filesystem::path registerFile(const Setting& setting);

}  // namespace kinscope::bench
