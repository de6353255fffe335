#pragma once

#include <span>

namespace kinscope {

// The mean fourth power of the standard scores, less the normal's 3. Missing values are skipped,
// and it is 0 if the others do not vary.
double excessKurtosis(std::span<const double> values);

}  // namespace kinscope
