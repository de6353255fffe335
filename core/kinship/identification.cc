#include "core/kinship/identification.h"

#include <algorithm>
#include <numeric>

#include "core/stats/matrix.h"

namespace kinscope::kinship {
namespace {

// The entries of the projection on the flat directions are squares, so this is a loading of 0.001.
constexpr double kLinked = 1e-6;

// Labels alike the variables that a chain of flat directions joins.
std::vector<Index> flatGroups(const Matrix& flat) {
  std::vector<Index> group(flat.rows());
  std::iota(group.begin(), group.end(), 0);
  for (Index i = 0; i < flat.rows(); ++i) {
    for (Index j = 0; j < i; ++j) {
      if (std::min(flat(i, i), flat(j, j)) <= kLinked || std::abs(flat(i, j)) <= kLinked) continue;
      const Index from = group[i], to = group[j];
      std::replace(group.begin(), group.end(), from, to);
    }
  }
  return group;
}

struct Curvature {
  Matrix inverse;  // the pseudo-inverse of J'WJ
  Matrix flat;     // the projection on its null space
  std::size_t rank = 0;
  std::vector<Vector> flatDirections;
};

Curvature curvatureOf(const std::vector<Dual>& predicted, const std::vector<double>& weights,
                      Index size) {
  Curvature result{Matrix::Zero(size, size), Matrix::Zero(size, size)};
  if (size == 0) return result;
  Matrix information = Matrix::Zero(size, size);
  for (std::size_t m = 0; m < weights.size(); ++m) {
    const auto& slope = predicted[m].slope;
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < size; ++j) information(i, j) += weights[m] * slope[i] * slope[j];
    }
  }
  // A variance near zero has a huge slope, beside which all other directions would seem flat.
  const Vector scale = information.diagonal().cwiseMax(1).cwiseSqrt().cwiseInverse();
  const SymmetricEigen eigen =
      symmetricEigen(scale.asDiagonal() * information * scale.asDiagonal());
  for (Index k = 0; k < size; ++k) {
    const bool curved = eigen.values(k) > std::max(1e-12 * eigen.values(size - 1), 1e-20);
    result.rank += curved ? 1 : 0;
    if (!curved) {
      // Rounding must not move a variance off zero, where its root is steep.
      const auto cleaned = [](double entry) { return std::abs(entry) < 1e-7 ? 0 : entry; };
      result.flatDirections.emplace_back(
          scale.cwiseProduct(eigen.vectors.col(k).unaryExpr(cleaned)));
    }
    Matrix& target = curved ? result.inverse : result.flat;
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < size; ++j) {
        target(i, j) += eigen.vectors(i, k) * eigen.vectors(j, k) / (curved ? eigen.values(k) : 1);
      }
    }
  }
  result.inverse = scale.asDiagonal() * result.inverse * scale.asDiagonal();
  return result;
}

}  // namespace

bool Identification::tradesOff() const {
  return std::ranges::any_of(confounded, [](const auto& group) { return group.size() > 1; });
}

Identification identify(const FitProblem& problem, const Calibration& estimate) {
  const Objective objective(problem);
  const ParameterSpace& space = objective.space();
  const std::vector<double> variables = space.variablesOf(estimate);
  const std::vector<Dual> predicted = objective.predictions(variables);
  Identification result{.freeParameters = space.size()};
  std::vector<double> weights = objective.weights();
  for (std::size_t m = 0; m < weights.size(); ++m) {
    if (problem.moments[m].exact) weights[m] = 100;  // against 1 for all the others together
    result.moments += weights[m] > 0 ? 1 : 0;
  }
  const auto size = static_cast<Index>(space.size());
  const Curvature curvature = curvatureOf(predicted, weights, size);
  result.rank = curvature.rank;
  result.solution.estimate = estimate;
  for (const Vector& direction : curvature.flatDirections) {
    const auto stepped = [&](double length) {
      std::vector<double> moved = variables;
      for (Index i = 0; i < size; ++i) moved[i] += length * direction(i);
      return space.calibrationAt(moved);
    };
    result.solution.flat.push_back({stepped(-Solution::kStep), stepped(Solution::kStep)});
  }

  const std::vector<Index> groupOf = flatGroups(curvature.flat);
  std::map<Index, std::vector<std::size_t>> groups;
  for (const Parameter& parameter : problem.specification.parameters()) {
    const std::size_t index = result.parameters.size();
    ParameterStatus& status = result.parameters.emplace_back();
    const std::optional<std::size_t> slot = space.variableOf(index);
    if (!slot) continue;
    const auto i = static_cast<Index>(*slot);
    const double unit = problem.specification.unitOf(parameter);
    status.free = true;
    status.identified = curvature.flat(i, i) <= kLinked;
    status.bounds = {space.lower()[i] * unit, space.upper()[i] * unit};
    status.onLowerBound = variables[i] - space.lower()[i] < 1e-7;
    status.onUpperBound = space.upper()[i] - variables[i] < 1e-7;
    if (!status.identified) groups[groupOf[i]].push_back(index);
    for (std::size_t m = 0; status.identified && m < weights.size(); ++m) {
      double slope = 0;
      for (Index j = 0; j < size; ++j) slope += curvature.inverse(i, j) * predicted[m].slope[j];
      status.influence.push_back(slope * weights[m] * unit);
    }
  }
  for (auto& group : groups) result.confounded.push_back(std::move(group.second));
  return result;
}

Identification identify(const FitProblem& problem, const ModelFit& fit) {
  Identification result = identify(problem, fit.calibration);
  const std::vector<Parameter>& parameters = problem.specification.parameters();
  const bool flat = !result.confounded.empty();
  for (const Calibration& other : fit.equallyGood) {
    bool apart = false;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const double gap = std::abs(other.values[i] - fit.calibration.values[i]);
      if (gap <= 0.01 * problem.specification.unitOf(parameters[i])) continue;
      apart = true;
      ParameterStatus& status = result.parameters[i];
      if (!status.identified || !isMissing(status.otherValue)) continue;
      status.otherValue = other.values[i];
      status.identified = !flat;
    }
    if (apart && flat) result.solution.rivals.push_back(other);
  }
  return result;
}

}  // namespace kinscope::kinship
