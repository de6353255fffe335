#include "core/stats/kernel.h"

#include <cmath>
#include <numbers>

#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

// As max(value, 0), in a form that compilers vectorise.
double positivePart(double value) { return 0.5 * (value + std::abs(value)); }

}  // namespace

double kernelReach(Kernel kernel) {
  if (kernel == Kernel::Gaussian) return 8;
  return kernel == Kernel::Epanechnikov ? std::sqrt(5.0) : 1;
}

KINSCOPE_VECTORIZED void applyKernel(Kernel kernel, double stretch, std::span<const double> u,
                                     double* weights) {
  const double shrink = 1 / (stretch * kernelReach(kernel));
  if (kernel == Kernel::Gaussian) {
    const double peak = std::numbers::inv_sqrtpi / std::numbers::sqrt2 / stretch;
    for (const double value : u) {
      const double standard = value / stretch;
      *weights++ *= std::abs(value * shrink) < 1 ? peak * std::exp(-0.5 * standard * standard) : 0;
    }
  } else if (kernel == Kernel::Triangle) {
    for (const double value : u) *weights++ *= shrink * positivePart(1 - std::abs(value * shrink));
  } else {
    for (const double value : u) {
      const double share = value * shrink;
      *weights++ *= 0.75 * shrink * positivePart(1 - share * share);
    }
  }
}

}  // namespace kinscope
