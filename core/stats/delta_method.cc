#include "core/stats/delta_method.h"

#include <algorithm>
#include <cmath>

namespace kinscope {
namespace {

// The estimates, then each moved up and down by its step.
Matrix pointsAround(const Vector& values, const Vector& steps) {
  Matrix points = values.transpose().replicate(1 + 2 * values.size(), 1);
  for (Index j = 0; j < values.size(); ++j) {
    points(1 + 2 * j, j) += steps[j];
    points(2 + 2 * j, j) -= steps[j];
  }
  return points;
}

// Quantities that do not enter are left out, so that one with no error spoils nothing else.
double bilinear(const Vector& left, const Matrix& middle, const Vector& right) {
  double sum = 0;
  for (Index j = 0; j < right.size(); ++j) {
    for (Index i = 0; i < left.size(); ++i) {
      if (left[i] != 0 && right[j] != 0) sum += left[i] * middle(i, j) * right[j];
    }
  }
  return sum;
}

// So that derived estimates can be combined in turn.
std::vector<Influence> derivedInfluence(const std::vector<Picked>& picked,
                                        const Matrix& gradients) {
  std::vector<Influence> all;
  for (Index j = 0; j < std::ssize(picked); ++j) {
    for (const Influence& part : picked[j].estimates->influence) {
      all.push_back({part.sample, [of = part.of, quantity = picked[j].quantity,
                                   slopes = Vector(gradients.row(j))](Index derived) {
                       return Vector(slopes[derived] * of(quantity));
                     }});
    }
  }
  return all;
}

}  // namespace

Estimates deriveEstimates(const std::vector<Picked>& picked,
                          const std::vector<Derivation>& derivations, double level) {
  const Index inputs = std::ssize(picked), outputs = std::ssize(derivations);
  Vector values(inputs), steps(inputs);
  for (Index j = 0; j < inputs; ++j) {
    values[j] = picked[j]->estimate.value;
    const double se = picked[j]->estimate.se;
    steps[j] = 1e-5 * std::max({std::abs(values[j]), se > 0 ? 1e-2 * se : 0, 1e-100});
  }
  const Matrix points = pointsAround(values, steps);
  Estimates derived{.level = level};
  Matrix gradients(inputs, outputs);
  for (Index k = 0; k < outputs; ++k) {
    const Vector at = derivations[k].values(points);
    Quantity quantity{derivations[k].name, {at[0]}};
    for (Index j = 0; j < inputs; ++j) {
      const double rise = at[1 + 2 * j] - at[2 + 2 * j];
      gradients(j, k) = rise == 0 ? 0 : rise / (2 * steps[j]);
      if (rise == 0) continue;
      quantity.degrees = std::min(quantity.degrees, picked[j]->degrees);
      quantity.people = std::fmin(quantity.people, picked[j]->people);
      quantity.name.basis = weakest(quantity.name.basis, picked[j]->basis());
    }
    derived.quantities.push_back(std::move(quantity));
  }
  const Matrix joint = jointCovariance(picked);
  Matrix covariance(outputs, outputs);
  for (Index l = 0; l < outputs; ++l) {
    for (Index k = 0; k < outputs; ++k) {
      covariance(k, l) = bilinear(gradients.col(k), joint, gradients.col(l));
    }
  }
  derived.setCovariance(std::move(covariance));
  derived.influence = derivedInfluence(picked, gradients);
  return derived;
}

bool bends(const Derivation& derivation, const std::vector<Picked>& picked, double se) {
  constexpr double kNear = 1e-4;
  Vector values(std::ssize(picked)), reach(values.size());
  for (Index j = 0; j < values.size(); ++j) {
    values[j] = picked[j]->estimate.value;
    reach[j] = isMissing(picked[j]->estimate.se) ? 0 : 2 * picked[j]->estimate.se;
  }
  const Vector far = derivation.values(pointsAround(values, reach));
  const Vector near = derivation.values(pointsAround(values, kNear * reach));
  for (Index i = 1; i < far.size(); ++i) {
    if (!(std::abs(far[i] - far[0] - (near[i] - near[0]) / kNear) <= 1.5 * se)) return true;
  }
  return false;
}

}  // namespace kinscope
