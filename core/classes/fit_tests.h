#pragma once

#include "core/classes/log_linear.h"

namespace kinscope {

// How well a log-linear model fits.
//
// G² has the chi-squared distribution only for plain counts that are not small. Otherwise the
// p-value is that of Pearson's X², referred to the scaled chi-squared with the mean and the
// variance that X² has over sign flips of the sample: Rao and Scott's second-order correction,
// found without the cells' covariance matrix.
struct FitTest {
  double g2 = kMissing;  // missing if the fit did not converge
  double degrees = kMissing;
  double p = kMissing;
  double plainP = kMissing;  // of G² as chi-squared, whether or not that holds
  double bic = kMissing;
  double dissimilarity = kMissing;
  double designEffect = kMissing;  // X²'s mean over its degrees of freedom; none for plain counts
  bool flipped = false;
  bool lostDegrees = false;  // to empty margins
};

// The fits are of the classes' own table, and share their draws.
std::vector<FitTest> testFits(const std::vector<const LogLinearFit*>& fits,
                              const CrossedClasses& classes, Progress& progress);

}  // namespace kinscope
