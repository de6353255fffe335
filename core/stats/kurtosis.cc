#include "core/stats/kurtosis.h"

#include "core/stats/summary.h"

namespace kinscope {

double excessKurtosis(std::span<const double> values) {
  const Summary summary = summarize(values);
  if (!(summary.sd > 0)) return 0;
  double total = 0;
  for (const double value : values) {
    const double score = (value - summary.mean) / summary.sd, square = score * score;
    if (!isMissing(value)) total += square * square;
  }
  return total / static_cast<double>(summary.count) - 3;
}

}  // namespace kinscope
