#pragma once

#include "core/classes/log_linear.h"

namespace kinscope {

// The changes in ln F that small changes in a fit's parameters can make, and least squares on them
// with the weights F. Each ψ is solved for directly and the rest by conjugate gradients, so the
// work grows with the number of cells and no matrix of parameters is formed.
class TangentSpace {
 public:
  struct Projection {
    Vector phi, psi;       // their coefficients
    Vector change;         // the fitted values, cell by cell
    double explained = 0;  // their weighted sum of squares
  };

  // `fit` must outlive it. With `freePhi`, φ is among the parameters.
  TangentSpace(const LogLinearFit& fit, bool freePhi);

  // Of totals / F. It stops when the gradient's square has fallen by the factor `tolerance`.
  Projection project(const Vector& totals, double tolerance) const;

 private:
  // The change that a, b and φ make, with φ's coefficients last.
  Vector spread(const Vector& coefficients) const;
  // The coefficients of ψ that best fit totals / F.
  Vector pairCoefficients(const Vector& totals) const;
  // The totals, less what ψ takes of them, summed for each of a, b and φ.
  Vector gather(const Vector& totals) const;

  const LogLinearFit& fit_;
  bool freePhi_;
  Vector pairScales_, scales_;  // one over each parameter's information, or zero if it has none
};

}  // namespace kinscope
