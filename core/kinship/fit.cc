#include "core/kinship/fit.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

[[noreturn]] void rejectInfeasible(const FitProblem& problem, const Calibration& nearest) {
  std::vector<std::string> fixed;
  for (const auto& [name, value] : problem.restrictions.fixed) {
    fixed.push_back(fmt::format("{} = {:.4g}", name, value));
  }
  const std::string reason =
      whyInfeasible(nearest).value_or("the correlations that must be met exactly cannot be");
  if (fixed.empty()) throw Error("The model has no feasible values here: {}.", reason);
  throw Error("The model is not feasible with {}: {}. Change or free a fixed value.",
              fixed.size() > 4 ? "these fixed values" : listed(fixed), reason);
}

// A kinship that the model does not cover and no fit needs gets a stand-in, whose result is unused.
std::vector<Path> pathsToWalk(const FitProblem& problem) {
  const Model model = problem.specification.model;
  for (const Moment& moment : problem.moments) {
    if (!moment.fitted() && !moment.exact) continue;
    for (const Moment::Part& part : moment.parts) requireCovered(model, problem.paths[part.path]);
  }
  std::vector<Path> paths = problem.paths;
  for (Path& path : paths) {
    if (!covers(model, path)) path = {kMale, {{Relation::Parent, kMale}}};
  }
  return paths;
}

}  // namespace

bool FitProblem::covers(const Moment& moment) const {
  return std::all_of(moment.parts.begin(), moment.parts.end(), [&](const Moment::Part& part) {
    return kinship::covers(specification.model, paths[part.path]);
  });
}

Moment& FitProblem::addCorrelation(const Path& path, double observed, double weight) {
  specification.provideFor(path);
  paths.push_back(path);
  moments.push_back({.parts = {{paths.size() - 1}}, .observed = observed, .weight = weight});
  return moments.back();
}

Objective::Objective(const FitProblem& problem)
    : problem_(problem),
      space_(problem.specification, problem.restrictions),
      engine_(engineFor(problem.specification.model, pathsToWalk(problem))),
      plain_(problem.paths.size() == problem.moments.size()) {
  double largest = 0, total = 0;
  for (const Moment& moment : problem.moments) {
    plain_ = plain_ && moment.constant == 0 && moment.parts.size() == 1 &&
             moment.parts[0].path == weights_.size() && moment.parts[0].factor == 1;
    weights_.push_back(moment.fitted() ? moment.weight : 0);
    largest = std::max(largest, weights_.back());
  }
  if (largest == 0) return;
  for (const double weight : weights_) total += weight / largest;
  for (double& weight : weights_) weight = weight / largest / total;
}

std::vector<Dual> Objective::predictions(const StepMatrices& steps) const {
  std::vector<Dual> correlations = engine_.correlations(steps);
  if (plain_) return correlations;
  std::vector<Dual> predicted;
  predicted.reserve(problem_.moments.size());
  for (const Moment& moment : problem_.moments) {
    Dual& sum = predicted.emplace_back(moment.constant);
    for (const Moment::Part& part : moment.parts) {
      sum.addScaled(part.factor, correlations[part.path]);
    }
  }
  return predicted;
}

std::vector<Dual> Objective::predictions(std::span<const double> variables) const {
  return predictions(
      implicationsOf({problem_.specification, space_.parametersAt(variables)}, engine_.links())
          .steps);
}

Residuals Objective::residuals(std::span<const double> variables) const {
  const Implications implied =
      implicationsOf({problem_.specification, space_.parametersAt(variables)}, engine_.links());
  Residuals result{predictions(implied.steps)};
  result.margins.reserve(implied.constraints.size());
  for (const Constraint& each : implied.constraints) result.margins.push_back(each.margin);
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    const Moment& moment = problem_.moments[i];
    Dual& error = result.values[i];
    if (!isMissing(moment.observed)) error.value -= moment.observed;
    if (moment.exact) result.margins.insert(result.margins.end(), {error, -1.0 * error});
    error = std::sqrt(weights_[i]) * error;
  }
  return result;
}

std::vector<double> Objective::drawStart(std::uint64_t stream) const {
  constexpr int kMostDraws = 40;
  Random random(problem_.seed, stream);
  std::vector<double> nearest;
  double least = kInfinity;
  for (int draw = 0; draw < kMostDraws && least > LeastSquaresSolution::kTolerance; ++draw) {
    std::vector<double> variables = space_.draw(random);
    const double violation = residuals(variables).violation();
    if (draw > 0 && violation >= least) continue;
    least = violation;
    nearest = std::move(variables);
  }
  return nearest;
}

LeastSquaresSolution Objective::descend(std::vector<double> start, std::optional<Pull> pull) const {
  const auto evaluate = [&](std::span<const double> variables) {
    Residuals result = residuals(variables);
    if (pull) {
      const double gap = variables[pull->variable] - pull->target;
      result.values.push_back(pull->strength * Dual::variable(gap, pull->variable));
    }
    return result;
  };
  return minimizeSquares({evaluate, space_.lower(), space_.upper()}, std::move(start));
}

std::vector<double> Objective::madeFeasible(std::vector<double> start) const {
  const auto evaluate = [this](std::span<const double> variables) { return residuals(variables); };
  return nearestFeasible({evaluate, space_.lower(), space_.upper()}, std::move(start));
}

ModelFit Objective::fitAt(std::span<const double> variables) const {
  ModelFit fit{space_.calibrationAt(variables)};
  for (const Dual& moment : predictions(variables)) {
    const bool covered = problem_.covers(problem_.moments[fit.predicted.size()]);
    fit.predicted.push_back(covered ? moment.value : kMissing);
  }
  if (std::any_of(weights_.begin(), weights_.end(), [](double weight) { return weight > 0; })) {
    fit.rmse = residuals(variables).norm();
  }
  return fit;
}

ModelFit fitModel(const FitProblem& problem, Progress& progress) {
  const Objective objective(problem);
  std::vector<LeastSquaresSolution> ends(objective.space().size() == 0 ? 1 : problem.starts);
  progress.begin("Fitting the " + modelName(problem.specification.model) + " model", ends.size());
  parallelFor(ends.size(), [&](std::size_t start) {
    ends[start] = objective.descend(objective.drawStart(start));
    progress.advance();
  });
  if (std::none_of(ends.begin(), ends.end(), [](const auto& end) { return end.feasible(); })) {
    parallelFor(ends.size(), [&](std::size_t start) {
      progress.check();
      LeastSquaresSolution again = objective.descend(objective.madeFeasible(ends[start].x));
      if (again.feasible()) ends[start] = std::move(again);
    });
  }
  std::stable_sort(ends.begin(), ends.end(),
                   [](const auto& a, const auto& b) { return a.betterThan(b); });
  const LeastSquaresSolution& best = ends.front();
  if (!best.feasible()) rejectInfeasible(problem, objective.space().calibrationAt(best.x));

  ModelFit fit = objective.fitAt(best.x);
  for (const LeastSquaresSolution& end : ends) {
    if (!end.feasible()) break;
    fit.ends.push_back(objective.space().calibrationAt(end.x));
    if (end.norm <= best.norm * (1 + 1e-4) + 1e-8) ++fit.startsAtBest;
    if (end.norm <= best.norm * (1 + 1e-8) + 1e-10) fit.equallyGood.push_back(fit.ends.back());
  }
  return fit;
}

std::optional<ModelFit> refit(const FitProblem& problem, const Calibration& start) {
  const Objective objective(problem);
  LeastSquaresSolution end = objective.descend(objective.space().variablesOf(start));
  if (!end.feasible()) end = objective.descend(objective.drawStart(0));
  return end.feasible() ? std::optional(objective.fitAt(end.x)) : std::nullopt;
}

}  // namespace kinscope::kinship
