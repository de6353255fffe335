#include "core/classes/tangent_space.h"

#include <algorithm>
#include <utility>

namespace kinscope {

TangentSpace::TangentSpace(const LogLinearFit& fit, bool freePhi)
    : fit_(fit),
      freePhi_(freePhi),
      pairScales_(Vector::Zero(fit.psi.size())),
      scales_(Vector::Zero(fit.margins + fit.phi.size())) {
  const bool paired = fit.psi.size() > 0;
  for (Index c = 0; paired && c < fit.fitted.size(); ++c) {
    const double phi = fit.phi[fit.cells[c].layer];
    pairScales_[fit.cells[c].pair] += fit.fitted[c] * phi * phi;
  }
  pairScales_ = (pairScales_.array() > 0).select(pairScales_.cwiseInverse(), 0);
  Vector gross = scales_;
  for (Index c = 0; c < fit.fitted.size(); ++c) {
    const LogLinearFit::Cell& cell = fit.cells[c];
    const double weight = fit.fitted[c], phi = fit.phi[cell.layer];
    const double left = paired ? 1 - weight * phi * phi * pairScales_[cell.pair] : 1;
    const auto add = [&](Index parameter, double square) {
      gross[parameter] += weight * square;
      scales_[parameter] += weight * square * left;
    };
    add(cell.origin, 1);
    add(cell.destination, 1);
    if (freePhi) add(fit.margins + cell.layer, fit.psi[cell.pair] * fit.psi[cell.pair]);
  }
  scales_ = (scales_.array() > 1e-11 * gross.array()).select(scales_.cwiseInverse(), 0);
}

Vector TangentSpace::spread(const Vector& coefficients) const {
  Vector change(fit_.fitted.size());
  for (Index c = 0; c < change.size(); ++c) {
    const LogLinearFit::Cell& cell = fit_.cells[c];
    change[c] = coefficients[cell.origin] + coefficients[cell.destination];
    if (freePhi_) change[c] += coefficients[fit_.margins + cell.layer] * fit_.psi[cell.pair];
  }
  return change;
}

Vector TangentSpace::pairCoefficients(const Vector& totals) const {
  Vector sums = Vector::Zero(pairScales_.size());
  for (Index c = 0; sums.size() > 0 && c < totals.size(); ++c) {
    sums[fit_.cells[c].pair] += fit_.phi[fit_.cells[c].layer] * totals[c];
  }
  return sums.cwiseProduct(pairScales_);
}

Vector TangentSpace::gather(const Vector& totals) const {
  const Vector pairs = pairCoefficients(totals);
  Vector sums = Vector::Zero(scales_.size());
  for (Index c = 0; c < totals.size(); ++c) {
    const LogLinearFit::Cell& cell = fit_.cells[c];
    double left = totals[c];
    if (pairs.size() > 0) left -= fit_.fitted[c] * fit_.phi[cell.layer] * pairs[cell.pair];
    sums[cell.origin] += left;
    sums[cell.destination] += left;
    if (freePhi_) sums[fit_.margins + cell.layer] += left * fit_.psi[cell.pair];
  }
  return sums;
}

TangentSpace::Projection TangentSpace::project(const Vector& totals, double tolerance) const {
  constexpr int kMostSteps = 300;
  Vector solution = Vector::Zero(scales_.size()), gradient = gather(totals);
  Vector direction = gradient.cwiseProduct(scales_);
  double square = gradient.dot(direction);
  // The parameters are not identified, so steps into rounding error would lead anywhere.
  const double enough = std::max(tolerance * square, 1e-22 * totals.cwiseAbs().sum());
  for (int step = 0; step < kMostSteps && square > enough; ++step) {
    const Vector bent = gather(spread(direction).cwiseProduct(fit_.fitted));
    const double curvature = direction.dot(bent);
    if (!(curvature > 1e-12 * square)) break;
    solution += square / curvature * direction;
    gradient -= square / curvature * bent;
    const Vector steepest = gradient.cwiseProduct(scales_);
    const double before = std::exchange(square, gradient.dot(steepest));
    direction = steepest + square / before * direction;
  }
  Projection found{.phi = solution.tail(fit_.phi.size()), .change = spread(solution)};
  found.psi = pairCoefficients(totals - found.change.cwiseProduct(fit_.fitted));
  for (Index c = 0; found.psi.size() > 0 && c < totals.size(); ++c) {
    found.change[c] += fit_.phi[fit_.cells[c].layer] * found.psi[fit_.cells[c].pair];
  }
  found.explained = found.change.dot(totals);
  return found;
}

}  // namespace kinscope
