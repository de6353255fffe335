#include "core/stats/regression.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/equation.h"
#include "core/stats/fixed_effects.h"
#include "core/stats/iv_diagnostics.h"

namespace kinscope {
namespace {

void requireSoundRoles(const RegressionProblem& problem) {
  if (problem.endogenous.empty() && !problem.instruments.empty()) {
    throw Incomplete(
        "There are instruments but nothing to instrument. Add an endogenous regressor.");
  }
  if (!problem.endogenous.empty() && problem.instruments.empty()) {
    throw Incomplete(
        "There are too few instruments: each endogenous regressor needs at least one.");
  }
  for (const auto* terms : {&problem.controls, &problem.endogenous, &problem.instruments}) {
    requireNotAmong(problem.outcome, *terms);
  }
}

LinearModel buildModel(const RegressionProblem& problem, Equation& equation,
                       RegressionResult& result, Progress& progress) {
  Design design(problem.outcome.size());
  equation.exogenous = {design.addConstant()};
  equation.exogenous = equation.exogenous + design.add(problem.controls);
  equation.instruments = design.add(problem.instruments);
  equation.endogenous = design.add(problem.endogenous);
  equation.outcome = design.add(problem.outcome);

  LinearModel::Options options{.weights = problem.weights};
  if (problem.errors == StandardErrors::Cluster) {
    options.clusters = groupsOf(problem.clusters.value());
    result.clusters = options.clusters->count;
  }
  if (!problem.absorbed.empty()) {
    std::vector<Groups> effects(problem.absorbed.size());
    std::transform(problem.absorbed.begin(), problem.absorbed.end(), effects.begin(), groupsOf);
    design = absorbEffects(design, effects, problem.weights, progress);
    result.absorbedParameters =
        absorbedParameters(effects, options.clusters ? &*options.clusters : nullptr);
    options.absorbed = static_cast<double>(result.absorbedParameters);
  }
  return {std::move(design), std::move(options), progress};
}

void measureFit(const LinearModel& model, const Equation& equation, const Fit& fit,
                RegressionResult& result) {
  const Vector centred =
      model.ols(model.variable(equation.outcome), model.variables({equation.exogenous[0]}))
          .residual;
  const double total = model.crossProduct(centred, centred)(0, 0);
  const double unexplained = model.crossProduct(fit.residual, fit.residual)(0, 0);
  const double left = model.degreesOfFreedom(fit.coefficients.size(), StandardErrors::Classical);
  result.rSquared = 1 - unexplained / total;
  result.adjustedRSquared =
      1 - unexplained / left / (total / model.degreesOfFreedom(1, StandardErrors::Classical));
  result.rootMse = std::sqrt(unexplained / left);
  result.perfectFit = unexplained <= 1e-22 * total;
}

}  // namespace

void requireNotAmong(const Column& outcome, const std::vector<Term>& terms) {
  for (const Term& term : terms) {
    if (term.column.name() != outcome.name()) continue;
    throw Error("{} is the outcome, so it cannot also explain it. Remove it from one role.",
                inQuotes(outcome.name()));
  }
}

RegressionResult regress(const RegressionProblem& problem, Progress& progress) {
  requireSoundRoles(problem);
  RegressionResult result;
  Equation equation;
  const LinearModel model = buildModel(problem, equation, result, progress);
  equation.dropCollinear(model);
  if (model.independent({equation.exogenous[0], equation.outcome}).size() < 2) {
    throw Error("The outcome {} does not vary {}, so there is nothing to explain.",
                inQuotes(problem.outcome.name()),
                problem.absorbed.empty() ? "in the sample" : "within the fixed effects");
  }
  for (const Index position : equation.collinear) {
    result.collinear.push_back(model.design().name(position));
  }

  const Fit fit = equation.fit(model);
  std::optional<IvDiagnoser> diagnoser;
  std::vector<std::vector<Fit>> groups;
  if (!equation.endogenous.empty()) groups = diagnoser.emplace(model, equation, fit).groups();
  groups.push_back({fit});
  const std::vector<Matrix> covariances = model.covariances(groups, problem.errors, progress);
  if (diagnoser)
    result.iv = diagnoser->diagnose(covariances, problem.errors, problem.level, progress);

  const Index k = fit.coefficients.size();
  const Matrix covariance = covariances.back() * model.smallSampleFactor(k, problem.errors);
  result.degreesOfFreedom = model.degreesOfFreedom(k, problem.errors);
  auto& coefficients = result.coefficients;
  coefficients = coefficientsOf(model.design(), equation.regressors(), fit.coefficients, covariance,
                                problem.level, result.degreesOfFreedom);
  std::rotate(coefficients.begin(), coefficients.begin() + 1,
              coefficients.begin() + std::ssize(equation.exogenous));
  std::rotate(coefficients.begin(), coefficients.begin() + std::ssize(equation.exogenous),
              coefficients.end());
  const auto slopes = static_cast<double>(k - 1);
  result.slopesZero = fTest(
      waldStatistic(fit.coefficients.tail(k - 1), covariance.bottomRightCorner(k - 1, k - 1)) /
          slopes,
      slopes, result.degreesOfFreedom);
  measureFit(model, equation, fit, result);
  return result;
}

}  // namespace kinscope
