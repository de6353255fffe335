#include "core/stats/regression.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/stats/effects/fixed_effects.h"
#include "core/stats/equation.h"
#include "core/stats/iv_diagnostics.h"
#include "core/stats/joint_test.h"
#include "core/stats/resampling.h"

namespace kinscope {
namespace {

constexpr Index kConstantColumn = 0;

void requireSoundRoles(const RegressionProblem& problem) {
  if (problem.endogenous.empty() && !problem.instruments.empty()) {
    throw Incomplete(
        "There are instruments but nothing to instrument. Add an endogenous regressor.");
  }
  if (!problem.endogenous.empty() && problem.instruments.empty()) {
    throw Incomplete(
        "There are too few instruments: each endogenous regressor needs at least one.");
  }
  if (!problem.constant && !problem.absorbed.empty()) {
    throw Error("Fixed effects include a constant. Keep the constant, or remove the effects.");
  }
  if (!problem.constant && problem.controls.empty() && problem.endogenous.empty()) {
    throw Incomplete("Still needed: a regressor, since there is no constant.");
  }
  for (const auto* terms : {&problem.controls, &problem.endogenous, &problem.instruments}) {
    requireNotAmong(problem.outcome, *terms);
  }
}

// A problem's columns and their roles, before any effects are swept out.
struct RegressionLayout {
  explicit RegressionLayout(const RegressionProblem& problem)
      : design(problem.outcome.size()), effects(problem.absorbed.size()) {
    design.addConstant();
    if (problem.constant) equation.exogenous = {kConstantColumn};
    equation.exogenous = equation.exogenous + design.add(problem.controls);
    equation.instruments = design.add(problem.instruments);
    equation.endogenous = design.add(problem.endogenous);
    equation.outcome = design.add(problem.outcome);
    parallelFor(effects.size(), [&](std::size_t e) { effects[e] = groupsOf(problem.absorbed[e]); });
    design.countPeople(problem.sample.sampling());  // while dummies are still dummies
  }

  LinearModel model(const Sampling& sampling, std::size_t absorbed, Progress& progress) const {
    return {effects.empty() ? design : absorbEffects(design, effects, sampling.weights, progress),
            sampling, progress, static_cast<double>(absorbed)};
  }

  Design design;
  Equation equation;
  std::vector<Groups> effects;
};

Matrix drawCoefficients(const RegressionLayout& layout, const LinearModel& model,
                        const std::vector<Index>& order, const Resampler& resampler,
                        Progress& progress) {
  const auto coefficients = [&](const LinearModel& draw) {
    return Vector(layout.equation.identifiedCoefficients(draw)(order));
  };
  if (layout.effects.empty()) {
    return model.drawValues(resampler, std::ssize(order), coefficients, progress);
  }
  const auto sweptAgain = [&](std::vector<double> weights) {
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] *= model.sampling().weight(i);
    return coefficients(layout.model({.weights = std::move(weights)}, 0, progress));
  };
  return drawValues(resampler, std::ssize(order), sweptAgain, progress);
}

void measureFit(const LinearModel& model, const Equation& equation, const Fit& fit, bool constant,
                RegressionResult& result) {
  const Vector outcome = model.variable(equation.outcome);
  const Vector centred =
      constant ? model.ols(outcome, model.variables({kConstantColumn})).residual : outcome;
  const double total = model.crossProduct(centred, centred)(0, 0);
  const double unexplained = model.crossProduct(fit.residual, fit.residual)(0, 0);
  const double left = model.degreesOfFreedom(fit.coefficients.size(), StandardErrors::Classical);
  const double all = model.degreesOfFreedom(constant ? 1 : 0, StandardErrors::Classical);
  result.rSquared = 1 - unexplained / total;
  result.adjustedRSquared = 1 - unexplained / left / (total / all);
  result.rootMse = std::sqrt(unexplained / left);
  result.perfectFit = unexplained <= 1e-22 * total;
}

std::vector<Index> testedQuantities(const RegressionProblem& problem,
                                    const RegressionResult& result) {
  std::vector<Index> tested;
  for (const Term& term : problem.tested) {
    for (const Regressor& regressor : regressorsOf(term)) {
      const std::string& key = regressor.name.key;
      if (const std::optional<Index> found = result.estimates.find(key)) {
        if (std::ranges::count(tested, *found) == 0) tested.push_back(*found);
      } else if (std::ranges::count(result.collinear, key, &TermName::key) == 0) {
        throw Error("The joint test names {}, which is no regressor. Write it as it is among them.",
                    inQuotes(key));
      }
    }
  }
  return tested;
}

void addJointTests(const RegressionProblem& problem, const SandwichSupport& support,
                   RegressionResult& result) {
  std::vector<Index> slopes(result.estimates.size() - (problem.constant ? 1 : 0));
  std::iota(slopes.begin(), slopes.end(), 0);
  if (!slopes.empty()) result.slopesZero = jointTest(result.estimates, slopes, support);
  if (const std::vector<Index> tested = testedQuantities(problem, result); !tested.empty()) {
    result.testedZero = jointTest(result.estimates, tested, support);
  }
  result.thin =
      thinCoefficients(result.estimates, slopes.empty() ? std::vector<Index>{0} : slopes, support);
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
  const Sampling& sampling = problem.sample.sampling();
  RegressionLayout layout(problem);
  RegressionResult result{.absorbedParameters = absorbedParameters(layout.effects, sampling)};
  const LinearModel model = layout.model(sampling, result.absorbedParameters, progress);
  Equation& equation = layout.equation;
  equation.dropCollinear(model);
  if (model.independent({kConstantColumn, equation.outcome}).size() < 2) {
    throw Error("The outcome {} does not vary {}, so there is nothing to explain.",
                inQuotes(problem.outcome.name()),
                problem.absorbed.empty() ? "in the sample" : "within the fixed effects");
  }
  for (const Index position : equation.collinear) {
    result.collinear.push_back(model.design().name(position));
  }
  const Fit fit = equation.fit(model);
  const Index k = fit.coefficients.size();
  const StandardErrors errors = sampling.errors();
  const std::vector<Index> order = equation.reportedOrder(problem.constant);
  const Positions regressors = equation.regressors();
  result.degreesOfFreedom = model.degreesOfFreedom(k, errors);
  Estimates& estimates = result.estimates;
  estimates.level = problem.level;
  estimates.subject = "Coefficient; the outcome is " + problem.outcome.title();
  for (const Index j : order) {
    const bool focal = equation.endogenous.empty() ? regressors[j] != kConstantColumn || k == 1
                                                   : j >= std::ssize(equation.exogenous);
    estimates.quantities.push_back({model.design().name(regressors[j]),
                                    {fit.coefficients[j]},
                                    result.degreesOfFreedom,
                                    model.rows(),
                                    focal});
  }
  if (sampling.isDraw) return result;

  std::optional<IvDiagnoser> diagnoser;
  std::vector<std::vector<Fit>> groups;
  if (!equation.endogenous.empty()) groups = diagnoser.emplace(model, equation, fit).groups();
  groups.push_back({fit});
  const std::vector<Matrix> covariances = model.covariances(groups, errors, progress);
  if (diagnoser) result.iv = diagnoser->diagnose(covariances, errors, problem.level, progress);
  SandwichSupport support{.degrees = result.degreesOfFreedom,
                          .factor = model.smallSampleFactor(k, errors)};
  estimates.setCovariance(covariances.back()(order, order) * support.factor);
  estimates.influence = {
      {problem.sample, [model, fit, order](Index j) { return model.influence(fit, order[j]); }}};
  if (problem.resamples && sampling.isResampled() && canRefit(sampling)) {
    const Resampler resampler(sampling);
    takeErrorsFromDraws(estimates, drawCoefficients(layout, model, order, resampler, progress),
                        resampler);
  }
  if (errors != StandardErrors::Classical) {
    support.units = model.unitsBehind({fit}, progress)(order);
  }
  addJointTests(problem, support, result);
  measureFit(model, equation, fit, problem.constant, result);
  return result;
}

}  // namespace kinscope
