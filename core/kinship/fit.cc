#include "core/kinship/fit.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

[[noreturn]] void rejectInfeasible(const FitProblem& problem, const std::string& reason) {
  std::vector<std::string> fixed;
  for (const auto& [name, value] : problem.restrictions.fixed) {
    fixed.push_back(fmt::format("{} = {:.4g}", name, value));
  }
  if (fixed.empty()) throw Error("The model has no feasible values here: {}.", reason);
  throw Error("The model is not feasible with {}: {}. Change or free a fixed value.",
              fixed.size() > 4 ? "these fixed values" : listed(fixed), reason);
}

bool tiesWith(const LeastSquaresSolution& end, const LeastSquaresSolution& best) {
  return end.feasible() && end.norm <= best.norm * (1 + 1e-8) + 1e-10;
}

// The best first. Of those that only rounding tells apart, that is the one on the fewest bounds: on
// a bound the slopes can hide which parameters trade off.
void sortEnds(std::vector<LeastSquaresSolution>& ends, const ParameterSpace& space) {
  std::ranges::stable_sort(ends, &LeastSquaresSolution::betterThan);
  const auto bounds = [&](const LeastSquaresSolution& end) {
    int count = 0;
    for (std::size_t i = 0; i < end.x.size(); ++i) count += space.onBound(i, end.x[i]) ? 1 : 0;
    return count;
  };
  const auto worse = std::ranges::find_if_not(
      ends, [&](const LeastSquaresSolution& end) { return tiesWith(end, ends.front()); });
  const auto freest = std::ranges::min_element(ends.begin(), worse, {}, bounds);
  if (freest != worse) std::rotate(ends.begin(), freest, freest + 1);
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

bool FitProblem::covers(Model model, const Moment& moment) const {
  return std::all_of(moment.parts.begin(), moment.parts.end(), [&](const Moment::Part& part) {
    return kinship::covers(model, paths[part.path]);
  });
}

Moment& FitProblem::addCorrelation(const Path& path, double observed, double weight) {
  return addCorrelation(Pool::of(path), observed, weight);
}

Moment& FitProblem::addCorrelation(const Pool& pool, double observed, double weight) {
  Moment& moment = moments.emplace_back(Moment{.observed = observed, .weight = weight});
  for (const Pool::Part& part : pool.parts) {
    specification.provideFor(part.path);
    moment.parts.push_back({paths.size(), part.share});
    paths.push_back(part.path);
  }
  return moment;
}

void FitProblem::setModel(Model model) {
  specification = {model, specification.sd};
  for (const Path& path : paths) specification.provideFor(path);
}

MomentWeighting FitProblem::weighting() const {
  std::vector<double> weights;
  weights.reserve(moments.size());
  for (const Moment& moment : moments) weights.push_back(moment.fitted() ? moment.weight : 0);
  return {std::move(weights), whitening};
}

Objective::Objective(const FitProblem& problem)
    : problem_(problem),
      space_(problem.specification, problem.restrictions),
      engine_(engineFor(problem.specification.model, pathsToWalk(problem))),
      plain_(problem.paths.size() == problem.moments.size()),
      weighting_(problem.weighting()),
      equations_(problem.specification, problem.restrictions.equations) {
  for (std::size_t m = 0; m < problem.moments.size(); ++m) {
    const Moment& moment = problem.moments[m];
    plain_ = plain_ && moment.constant == 0 && moment.parts.size() == 1 &&
             moment.parts[0].path == m && moment.parts[0].factor == 1;
  }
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

std::vector<Dual> Objective::equalities(std::span<const double> variables) const {
  const Coefficients coefficients(problem_.specification, space_.parametersAt(variables));
  const Implications implied = implicationsOf(coefficients);
  std::vector<Dual> gaps;
  for (std::size_t i = 0; i < equations_.size(); ++i) {
    if (equations_.isEquality(i)) gaps.push_back(equations_.margin(i, coefficients, implied));
  }
  return gaps;
}

Residuals Objective::residuals(std::span<const double> variables) const {
  const Coefficients coefficients(problem_.specification, space_.parametersAt(variables));
  const Implications implied = implicationsOf(coefficients, engine_.links());
  Residuals result{predictions(implied.steps)};
  result.margins.reserve(implied.constraints.size() + 2 * equations_.size());
  for (const Constraint& each : implied.constraints) result.margins.push_back(each.margin);
  for (std::size_t i = 0; i < equations_.size(); ++i) {
    result.margins.push_back(equations_.margin(i, coefficients, implied));
    if (equations_.isEquality(i)) result.margins.push_back(-1.0 * result.margins.back());
  }
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    const Moment& moment = problem_.moments[i];
    Dual& error = result.values[i];
    if (!isMissing(moment.observed)) error.value -= moment.observed;
    if (moment.exact) result.margins.insert(result.margins.end(), {error, -1.0 * error});
  }
  weighting_.apply(result.values);
  return result;
}

std::string Objective::violationAt(std::span<const double> variables) const {
  const Calibration there = space_.calibrationAt(variables);
  const std::optional<std::string> reason = whyInfeasible(there);
  if (equations_.size() == 0)
    return reason.value_or("the correlations that must be met exactly cannot be");
  std::vector<std::string> quoted;
  for (const std::string& text : problem_.restrictions.equations) quoted.push_back(inQuotes(text));
  return fmt::format("{} cannot be met within the bounds{}", listed(quoted),
                     reason ? ", or else " + *reason : "");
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

std::vector<LeastSquaresSolution> Objective::minimaFrom(const ModelFit& fit) const {
  constexpr std::size_t kMostStarts = 8;
  std::vector<LeastSquaresSolution> minima = {{space_.variablesOf(fit.calibration)}};
  for (const Calibration& end : fit.ends) {
    std::vector<double> x = space_.variablesOf(end);
    const auto same = [&](const LeastSquaresSolution& other) { return sameMinimum(x, other.x); };
    if (minima.size() < kMostStarts && std::ranges::none_of(minima, same))
      minima.push_back({std::move(x)});
  }
  parallelFor(minima.size(), [&](std::size_t i) { minima[i] = descend(minima[i].x); });
  sortEnds(minima, space_);
  return minima;
}

ModelFit Objective::fitAt(std::span<const double> variables) const {
  ModelFit fit{space_.calibrationAt(variables)};
  for (const Dual& moment : predictions(variables)) {
    const bool covered =
        problem_.covers(problem_.specification.model, problem_.moments[fit.predicted.size()]);
    fit.predicted.push_back(covered ? moment.value : kMissing);
  }
  if (std::ranges::any_of(problem_.moments, &Moment::fitted)) {
    fit.rmse = residuals(variables).norm();
  }
  return fit;
}

bool Objective::sameMinimum(std::span<const double> a, std::span<const double> b) const {
  const std::vector<Dual> at = residuals(a).values;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const auto moves = [&](const Dual& residual) { return std::abs(residual.slope[i]) > 1e-9; };
    if (std::abs(a[i] - b[i]) >= 0.02 && std::ranges::any_of(at, moves)) return false;
  }
  return true;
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
  sortEnds(ends, objective.space());
  const LeastSquaresSolution& best = ends.front();
  if (!best.feasible()) rejectInfeasible(problem, objective.violationAt(best.x));

  ModelFit fit = objective.fitAt(best.x);
  for (const LeastSquaresSolution& end : ends) {
    if (!end.feasible()) break;
    fit.ends.push_back(objective.space().calibrationAt(end.x));
    if (end.norm <= best.norm * (1 + 1e-4) + 1e-8) ++fit.startsAtBest;
    if (tiesWith(end, best)) fit.equallyGood.push_back(fit.ends.back());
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
