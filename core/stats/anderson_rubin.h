#pragma once

#include "core/stats/inference.h"
#include "core/stats/matrix.h"

namespace kinscope {

// The Anderson-Rubin test for one endogenous regressor, which is valid however weak the instruments
// are. With p the instruments' coefficients in the reduced form and f those in the first stage, the
// effect b is rejected when p - b f differs from zero:
//
//   F(b) = (p - b f)' Var(p - b f)^-1 (p - b f) / instruments
class AndersonRubin {
 public:
  // `covariance` is that of (p, f) stacked; `degrees` is the F distribution's denominator.
  AndersonRubin(Vector reducedForm, Vector firstStage, Matrix covariance, double degrees);

  TestResult test(double effect) const;
  // All effects that are not rejected: one interval, two rays, the whole line, or, with several
  // instruments, nothing or more pieces.
  ConfidenceSet confidenceSet(double level) const;

 private:
  double statistic(double outcomeWeight, double regressorWeight) const;

  Vector reducedForm_, firstStage_;
  Matrix covariance_;
  double degrees_;
};

// The same set for one instrument, in closed form. `critical` is that of F(1, degrees).
struct OneInstrument {
  double reducedForm, firstStage;
  double reducedFormVariance, covariance, firstStageVariance;
};
ConfidenceSet andersonRubinSet(const OneInstrument& estimates, double critical);

}  // namespace kinscope
