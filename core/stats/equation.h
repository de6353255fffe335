#pragma once

#include "core/stats/linear_model.h"

namespace kinscope {

// The roles of a design's columns in one equation, with the collinear ones set aside.
struct Equation {
  Index outcome = 0;
  Positions exogenous;  // any constant first
  Positions endogenous;
  Positions instruments;  // the excluded ones
  Positions collinear;

  // Moves to `collinear` each control that earlier controls explain, and each endogenous regressor
  // and instrument that the controls and its predecessors explain. Then throws an Error if too few
  // rows or instruments are left.
  void dropCollinear(const LinearModel& model);

  Positions regressors() const { return exogenous + endogenous; }
  Positions allInstruments() const { return exogenous + instruments; }
  // The places in regressors(), as they are reported: endogenous, controls, any constant.
  std::vector<Index> reportedOrder(bool constant) const;
  // OLS if nothing is endogenous. Throws an Error if the instruments predict nothing.
  Fit fit(const LinearModel& model) const;
  // The coefficients of fit() in a draw of a resampling, which may lack what tells some apart.
  // Those are missing.
  Vector identifiedCoefficients(const LinearModel& draw) const;
  // The excluded instruments' coefficients for what the other endogenous regressors leave of the
  // `regressor`-th. Their F is Sanderson and Windmeijer's.
  Fit conditionalStage(const LinearModel& model, Index regressor) const;
};

// The coefficients of a fit, named after `terms`. `covariance` has its small-sample factor already.
std::vector<Coefficient> coefficientsOf(const Design& design, const Positions& terms,
                                        const Vector& estimates, const Matrix& covariance,
                                        double level, double degrees);

}  // namespace kinscope
