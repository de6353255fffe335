#pragma once

#include <span>

namespace kinscope {

// Each integrates to 1. The names are Stata's.
enum class Kernel {
  Epanechnikov,  // 3 / (4 sqrt 5) (1 - u^2 / 5) for |u| < sqrt 5, which has unit variance
  Epan2,         // 3 / 4 (1 - u^2) for |u| < 1
  Triangle,      // 1 - |u| for |u| < 1
  Gaussian,      // the normal density, cut at |u| = 8, where it is 1e-14 of its peak
};

// The |u| from which the kernel is zero.
double kernelReach(Kernel kernel);

// Multiplies each weight by K(u / stretch) / stretch.
void applyKernel(Kernel kernel, double stretch, std::span<const double> u, double* weights);

}  // namespace kinscope
