#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/base/missing.h"
#include "core/stats/dual.h"

// Minimises |r(x)|^2 subject to lower <= x <= upper and margins(x) >= 0, with NLopt's SLSQP.
//
// SLSQP learns the curvature from the identity matrix, which takes hundreds of steps when the
// variables are nearly collinear. So it runs in short rounds, each in coordinates in which the
// damped Gauss-Newton matrix J'J + |r|^2 I at the round's start is the identity. While no
// constraint is in the way, the Gauss-Newton step itself stands in for a round. The variables and
// the margins should be of order 1.
namespace kinscope {

// The slopes are by x: slot i for x[i]. The sizes must not depend on x.
struct Residuals {
  std::vector<Dual> values;
  std::vector<Dual> margins;

  double norm() const;
  // The most by which a margin is negative; infinite if anything is not finite.
  double violation() const;
};

struct LeastSquaresProblem {
  std::function<Residuals(std::span<const double> x)> evaluate;  // must not throw
  std::vector<double> lower, upper;                              // may be infinite
};

struct LeastSquaresSolution {
  // The violation that is put down to rounding.
  static constexpr double kTolerance = 1e-9;

  std::vector<double> x;  // within the bounds
  double norm = kInfinity;
  double violation = kInfinity;

  bool feasible() const { return violation <= kTolerance; }
  // Feasible points by their norm, then the others by their violation.
  bool betterThan(const LeastSquaresSolution& other) const;
};

// A local minimum. The start need not be feasible.
LeastSquaresSolution minimizeSquares(const LeastSquaresProblem& problem, std::vector<double> start);

// A point near `start` at which the margins are violated least, whatever the residuals. It gives
// minimizeSquares() a way in where the residuals keep drawing it off a thin feasible set.
std::vector<double> nearestFeasible(const LeastSquaresProblem& problem, std::vector<double> start);

}  // namespace kinscope
