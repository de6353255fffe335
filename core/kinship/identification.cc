#include "core/kinship/identification.h"

#include <algorithm>
#include <numeric>

#include "core/kinship/slopes.h"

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

// Within the directions that the user's equations leave free.
struct Curvature {
  Matrix inverse;  // the pseudo-inverse of J'WJ
  Matrix flat;     // the projection on its null space
  Vector freedom;  // of each variable: 0 if the equations settle it
  std::size_t dimensions = 0, rank = 0;
  std::vector<Vector> flatDirections;
};

Curvature curvatureOf(const Matrix& slopes, const Matrix& equalities) {
  const Index size = slopes.cols();
  const Vector scale = columnScales(slopes);
  const Matrix free = directionsKeeping(equalities * scale.asDiagonal());
  const Directions directions(Matrix(slopes * scale.asDiagonal()) * free);
  Curvature result{.inverse = Matrix::Zero(size, size),
                   .flat = Matrix::Zero(size, size),
                   .freedom = free.rowwise().norm(),
                   .dimensions = static_cast<std::size_t>(free.cols()),
                   .rank = static_cast<std::size_t>(directions.rank)};
  const Matrix vectors = free * directions.eigen.vectors;
  for (Index k = 0; k < vectors.cols(); ++k) {
    const bool curved = k >= vectors.cols() - directions.rank;
    if (!curved) {
      // Rounding must not move a variance off zero, where its root is steep.
      const auto cleaned = [](double entry) { return std::abs(entry) < 1e-7 ? 0 : entry; };
      result.flatDirections.emplace_back(scale.cwiseProduct(vectors.col(k).unaryExpr(cleaned)));
    }
    Matrix& target = curved ? result.inverse : result.flat;
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < size; ++j) {
        target(i, j) += vectors(i, k) * vectors(j, k) / (curved ? directions.eigen.values(k) : 1);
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
  std::vector<double> weights = objective.weighting().weights();
  Identification result;
  for (std::size_t m = 0; m < weights.size(); ++m) {
    if (problem.moments[m].exact) weights[m] = 100;  // against 1 for all the others together
    result.moments += weights[m] > 0 ? 1 : 0;
  }
  const MomentWeighting weighting(std::move(weights), problem.whitening);
  std::vector<Dual> weighted = objective.predictions(variables);
  weighting.apply(weighted);
  const Matrix slopes = slopesOf(weighted, space.size());
  const Index size = slopes.cols();
  const Curvature curvature =
      curvatureOf(slopes, slopesOf(objective.equalities(variables), space.size()));
  const Matrix influences = slopes * curvature.inverse;
  result.freeParameters = curvature.dimensions;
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
    if (!slot || curvature.freedom(static_cast<Index>(*slot)) < 1e-7) continue;
    const auto i = static_cast<Index>(*slot);
    const double unit = problem.specification.unitOf(parameter);
    status.free = true;
    status.identified = curvature.flat(i, i) <= kLinked;
    status.bounds = {space.lower()[i] * unit, space.upper()[i] * unit};
    status.onLowerBound = space.onLowerBound(*slot, variables[i]);
    status.onUpperBound = space.onUpperBound(*slot, variables[i]);
    if (!status.identified) {
      groups[groupOf[i]].push_back(index);
      continue;
    }
    status.influence = weighting.transposed({influences.col(i).begin(), influences.col(i).end()});
    for (double& slope : status.influence) slope *= unit;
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
