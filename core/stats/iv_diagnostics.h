#pragma once

#include "core/stats/equation.h"
#include "core/stats/regression.h"

namespace kinscope {

// The auxiliary regressions behind a 2SLS fit's diagnostics. It lists the covariances that it needs
// instead of computing them, so that they share the main equation's pass over the rows.
class IvDiagnoser {
 public:
  IvDiagnoser(const LinearModel& model, const Equation& equation, const Fit& fit);

  const std::vector<std::vector<Fit>>& groups() const { return groups_; }
  // `covariances` are those of groups() under `errors`.
  IvDiagnostics diagnose(const std::vector<Matrix>& covariances, StandardErrors errors,
                         double level, Progress& progress) const;

 private:
  // The first of groups_; those of the conditional F tests follow.
  enum Group : std::size_t { kStages, kOls, kResiduals, kControlFunction, kConditional };

  Fit onInstruments(const Vector& variable) const;
  Fit controlFunction() const;
  TestResult excludedF(const Fit& fit, const Matrix& covariance, StandardErrors errors,
                       Index restrictions) const;
  double biasInErrors(const Fit& stage, double strength) const;
  TestResult overidentification(const Matrix& covariance) const;

  const LinearModel& model_;
  const Equation& equation_;
  Index controls_, endogenous_, instruments_;
  Vector effects_;
  Vector residual_;
  std::vector<std::vector<Fit>> groups_;
};

}  // namespace kinscope
