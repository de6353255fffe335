#include "core/stats/constrained_least_squares.h"

#include <nlopt.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "core/stats/matrix.h"

namespace kinscope {
namespace {

struct Visit {
  std::vector<double> x;
  Residuals at;
  double norm = 0, violation = 0;

  double merit(double penalty) const { return norm + penalty * violation; }
};

Visit visitPoint(const LeastSquaresProblem& problem, std::vector<double> x) {
  constexpr double kSnap = 1e-11;  // the change of coordinates blurs the bounds by rounding
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!(x[i] > problem.lower[i] + kSnap)) x[i] = problem.lower[i];
    if (x[i] > problem.upper[i] - kSnap) x[i] = problem.upper[i];
  }
  Visit visit{.at = problem.evaluate(x)};
  visit.x = std::move(x);
  visit.violation = visit.at.violation();
  visit.norm = visit.violation < kInfinity ? visit.at.norm() : kInfinity;
  return visit;
}

// Has the slopes of |r|^2 / 2.
Dual halfSquares(const Residuals& at) {
  Dual sum;
  for (const Dual& residual : at.values) sum.addScaled(residual.value, residual);
  return sum;
}

// One run of SLSQP over u, where x = origin + basis u and the objective is near |u - u*|^2 / 2.
class Round {
 public:
  Round(const LeastSquaresProblem& problem, Visit origin, double penalty)
      : problem_(problem),
        size_(origin.x.size()),
        origin_(origin.x),
        scale_(std::max(origin.norm + origin.violation, 1e-14)),
        penalty_(penalty),
        u_(size_),
        descent_(size_),
        best_(std::move(origin)) {
    chooseBasis(best_);
    writeSlopes(halfSquares(best_.at), -1 / (scale_ * scale_), descent_.data());
    for (const double slope : descent_) promised_ += slope * slope;
    for (std::size_t i = 0; i < size_; ++i) {
      if (problem.lower[i] > -kInfinity) bounds_.push_back({i, problem.lower[i], -1});
      if (problem.upper[i] < kInfinity) bounds_.push_back({i, problem.upper[i], 1});
    }
  }

  // Whether no step could lower the norm by more than rounding, even without the constraints.
  bool stationary() const { return promised_ < 1e-12 || best_.norm < 1e-14; }

  // The damped Gauss-Newton step, which is SLSQP's first if no constraint is in its way. Nothing
  // unless it is feasible and keeps a good part of its promise.
  std::optional<Visit> freeStep() const {
    std::vector<double> x(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      x[i] = coordinate(i, descent_.data());
      if (x[i] < problem_.lower[i] || x[i] > problem_.upper[i]) return std::nullopt;
    }
    Visit visit = visitPoint(problem_, std::move(x));
    const double gain = 1 - std::pow(visit.norm / best_.norm, 2);
    if (visit.violation > 0 || !(gain > 0.25 * promised_)) return std::nullopt;
    return visit;
  }

  // The point of least merit that it meets, whatever NLopt makes of the run.
  Visit run(int evaluations) {
    current_ = best_;
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> solver(
        nlopt_create(NLOPT_LD_SLSQP, size_), nlopt_destroy);
    nlopt_set_min_objective(solver.get(), objective, this);
    const std::size_t count = bounds_.size() + current_.at.margins.size();
    const std::vector<double> tolerances(count, 1e-10 / scale_);
    nlopt_add_inequality_mconstraint(solver.get(), count, constraints, this, tolerances.data());
    nlopt_set_maxeval(solver.get(), evaluations);
    nlopt_set_ftol_rel(solver.get(), 1e-13);
    std::vector<double> u(size_);
    double least = 0;
    nlopt_optimize(solver.get(), u.data(), &least);
    return std::move(best_);
  }

 private:
  struct Bound {
    std::size_t variable;
    double limit, sign;
  };

  void chooseBasis(const Visit& origin) {
    const auto size = static_cast<Index>(size_);
    const auto count = static_cast<Index>(origin.at.values.size());
    Matrix damped = Matrix::Zero(count + size, size);
    for (Index j = 0; j < size; ++j) {
      for (Index i = 0; i < count; ++i) damped(i, j) = origin.at.values[i].slope[j];
      damped(count + j, j) = std::max(scale_, 1e-7);
    }
    const Matrix factor = triangularFactor(std::move(damped));
    basis_.assign(size_, {});
    for (Index i = size; i-- > 0;) {
      Dual row = scale_ * Dual::variable(0, i);
      for (Index k = i + 1; k < size; ++k) row.addScaled(-factor(i, k), basis_[k]);
      basis_[i] = (1 / factor(i, i)) * row;
    }
  }

  double coordinate(std::size_t i, const double* u) const {
    double x = origin_[i];
    for (std::size_t j = 0; j < size_; ++j) x += basis_[i].slope[j] * u[j];
    return x;
  }

  void moveTo(const double* u) {
    if (std::equal(u_.begin(), u_.end(), u)) return;
    u_.assign(u, u + size_);
    std::vector<double> x(size_);
    for (std::size_t i = 0; i < size_; ++i) x[i] = coordinate(i, u);
    Visit visit = visitPoint(problem_, std::move(x));
    defined_ = visit.norm < kInfinity;
    if (!defined_) return;  // the last slopes stand in, and the line search backs off
    current_ = std::move(visit);
    if (current_.merit(penalty_) < best_.merit(penalty_)) best_ = current_;
  }

  // The slopes of factor * f by u.
  void writeSlopes(const Dual& f, double factor, double* out) const {
    Dual byU;
    for (std::size_t i = 0; i < size_; ++i) byU.addScaled(factor * f.slope[i], basis_[i]);
    std::copy_n(byU.slope.begin(), size_, out);
  }

  static double objective(unsigned, const double* u, double* gradient, void* self) {
    Round& round = *static_cast<Round*>(self);
    round.moveTo(u);
    const double factor = 1 / (round.scale_ * round.scale_);
    if (gradient != nullptr) round.writeSlopes(halfSquares(round.current_.at), factor, gradient);
    return round.defined_ ? 0.5 * factor * round.current_.norm * round.current_.norm : 1e6;
  }

  // NLopt wants them at or below zero.
  static void constraints(unsigned, double* values, unsigned size, const double* u,
                          double* gradients, void* self) {
    Round& round = *static_cast<Round*>(self);
    round.moveTo(u);
    const double factor = 1 / round.scale_;
    for (const Bound& bound : round.bounds_) {
      *values++ = factor * bound.sign * (round.coordinate(bound.variable, u) - bound.limit);
      for (unsigned j = 0; gradients != nullptr && j < size; ++j) {
        *gradients++ = factor * bound.sign * round.basis_[bound.variable].slope[j];
      }
    }
    // The slack keeps a margin that is zero whatever x from seeming violated by rounding.
    constexpr double kSlack = 1e-13;
    for (const Dual& margin : round.current_.at.margins) {
      *values++ = -factor * (margin.value + kSlack);
      if (gradients == nullptr) continue;
      round.writeSlopes(margin, -factor, gradients);
      gradients += size;
    }
  }

  const LeastSquaresProblem& problem_;
  std::size_t size_;
  std::vector<double> origin_;
  double scale_, penalty_;
  std::vector<Dual> basis_;  // the slopes of each x by u
  std::vector<Bound> bounds_;
  std::vector<double> u_;
  std::vector<double> descent_;  // minus the gradient at the origin
  double promised_ = 0;  // the share of the squared norm that a step of descent_ should remove
  Visit current_, best_;
  bool defined_ = true;
};

}  // namespace

double Residuals::norm() const {
  double squares = 0;
  for (const Dual& residual : values) squares += residual.value * residual.value;
  return std::sqrt(squares);
}

double Residuals::violation() const {
  double worst = 0, total = norm();
  for (const Dual& margin : margins) {
    worst = std::max(worst, -margin.value);
    total += margin.value;
  }
  return std::isfinite(total) ? worst : kInfinity;
}

bool LeastSquaresSolution::betterThan(const LeastSquaresSolution& other) const {
  return feasible() && other.feasible() ? norm < other.norm : violation < other.violation;
}

LeastSquaresSolution minimizeSquares(const LeastSquaresProblem& problem,
                                     std::vector<double> start) {
  constexpr int kMostRounds = 40, kMostFreeSteps = 16, kShortRounds = 4;
  Visit point = visitPoint(problem, std::move(start));
  LeastSquaresSolution best{point.x, point.norm, point.violation};
  if (point.x.empty() || point.norm == kInfinity) return best;
  double penalty = 0.3;
  int rounds = 0, freeSteps = 0;
  bool stalled = false;
  while (rounds < kMostRounds) {
    const double before = point.merit(penalty);
    const bool feasible = point.violation == 0;
    Round round(problem, std::move(point), penalty);
    if (feasible && round.stationary()) break;
    std::optional<Visit> reached;
    if (feasible && !stalled && freeSteps < kMostFreeSteps) reached = round.freeStep();
    ++(reached ? freeSteps : rounds);
    const int evaluations = 2 + std::max(0, rounds - kShortRounds);
    point = reached ? std::move(*reached)
                    : round.run(stalled ? 4 * std::max(evaluations, 6) : evaluations);
    const LeastSquaresSolution found{point.x, point.norm, point.violation};
    if (found.betterThan(best)) best = found;
    const bool settled = before - point.merit(penalty) <= 1e-9 * before + 1e-13;
    if (settled && stalled && found.feasible()) break;
    if ((settled || rounds >= kMostRounds - 5) && !found.feasible()) penalty *= 10;
    stalled = settled;
  }
  return best;
}

std::vector<double> nearestFeasible(const LeastSquaresProblem& problem, std::vector<double> start) {
  const auto shortfalls = [&](std::span<const double> x) {
    Residuals result{problem.evaluate(x).margins};
    for (Dual& margin : result.values) {
      if (margin.value > 0) margin = Dual();
    }
    return result;
  };
  return minimizeSquares({shortfalls, problem.lower, problem.upper}, std::move(start)).x;
}

}  // namespace kinscope
