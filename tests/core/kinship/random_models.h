#pragma once

#include "core/kinship/fit.h"

namespace kinscope::kinship {

// Feasible parameters, drawn from the ranges of the starting values.
inline Calibration randomCalibration(const Specification& specification, Random& random) {
  const ParameterSpace space(specification, {});
  for (;;) {
    Calibration drawn = space.calibrationAt(space.draw(random));
    if (!whyInfeasible(drawn)) return drawn;
  }
}

// Any walk of up to eight steps, with every sex given unless `open`.
inline Path randomPath(Random& random, bool open = false) {
  const auto anySex = [&] { return static_cast<Sex>(random.below(open ? 3 : 2)); };
  Path path{anySex()};
  bool fromOutside = random.chance(0.5);
  for (std::size_t left = 1 + random.below(8); left > 0; --left) {
    const bool across = random.chance(0.5);
    const Relation relation = fromOutside ? (across ? Relation::Sibling : Relation::Parent)
                                          : (across ? Relation::Spouse : Relation::Child);
    const Sex before = path.sexOf(path.steps.size());
    path.steps.push_back({relation, relation == Relation::Spouse ? opposite(before) : anySex()});
    fromOutside = relation == Relation::Parent || relation == Relation::Spouse;
  }
  return path;
}

// The problem whose moments are exactly those that the model implies.
inline FitProblem exactProblem(const Calibration& truth, std::vector<Path> paths) {
  FitProblem problem{truth.specification};
  std::erase_if(paths, [&](const Path& path) { return !covers(truth.specification.model, path); });
  const std::vector<double> exact = predict(truth, paths);
  for (std::size_t i = 0; i < paths.size(); ++i) problem.addCorrelation(paths[i], exact[i]);
  return problem;
}

}  // namespace kinscope::kinship
