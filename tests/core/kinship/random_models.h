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

// The same, with twins, half, step and adoptive kin on the way.
inline Path randomUnusualPath(Random& random, bool open = false) {
  Path path = randomPath(random, open);
  for (std::size_t i = 0; i < path.steps.size(); ++i) {
    Step& step = path.steps[i];
    if (step.relation == Relation::Sibling) {
      step.tie = static_cast<Tie>(random.below(7));
      if (step.tie == Tie::IdenticalTwin && step.sex != path.sexOf(i)) step.tie = Tie::Twin;
    } else if (step.relation != Relation::Spouse && random.chance(0.15)) {
      step.tie = Tie::Step;
    }
  }
  for (int end = 0; end < 2; ++end, path = path.reversed()) {
    const Step step = path.steps.front();
    path.adopted = (step.relation == Relation::Parent || step.relation == Relation::Sibling) &&
                   step.tie != Tie::Twin && step.tie != Tie::IdenticalTwin && random.chance(0.3);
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

// The largest gap between the engine's slopes and central differences.
inline double largestSlopeError(const FitProblem& problem, const Calibration& at) {
  const Objective objective(problem);
  const std::vector<double> x = objective.space().variablesOf(at);
  const std::vector<Dual> exact = objective.predictions(x);
  double largest = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    std::vector<double> up = x, down = x;
    up[j] += 1e-6;
    down[j] -= 1e-6;
    const std::vector<Dual> above = objective.predictions(up), below = objective.predictions(down);
    for (std::size_t m = 0; m < exact.size(); ++m) {
      const double gap = std::abs(exact[m].slope[j] - (above[m].value - below[m].value) / 2e-6);
      largest = isMissing(gap) ? kInfinity : std::max(largest, gap);
    }
  }
  return largest;
}

}  // namespace kinscope::kinship
