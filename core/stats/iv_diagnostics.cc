#include "core/stats/iv_diagnostics.h"

#include <algorithm>
#include <cmath>

#include "core/stats/anderson_rubin.h"
#include "core/stats/support.h"

namespace kinscope {
namespace {

// Covers the set's finite ends and the estimate, with a margin.
AndersonRubinResult traceAndersonRubin(const AndersonRubin& test, double level, double estimate,
                                       double typicalError) {
  AndersonRubinResult result{.set = test.confidenceSet(level)};
  double low = estimate - 2 * typicalError;
  double high = estimate + 2 * typicalError;
  for (const Interval& piece : result.set.pieces) {
    for (const double edge : {piece.low, piece.high}) {
      if (!std::isfinite(edge)) continue;
      low = std::min(low, edge);
      high = std::max(high, edge);
    }
  }
  constexpr int kSteps = 200;
  for (int step = 0; step <= kSteps; ++step) {
    result.effects.push_back(low + (high - low) * (1.8 * step / kSteps - 0.4));
    result.pValues.push_back(test.test(result.effects.back()).p);
  }
  return result;
}

}  // namespace

IvDiagnoser::IvDiagnoser(const LinearModel& model, const Equation& equation, const Fit& fit)
    : model_(model),
      equation_(equation),
      controls_(std::ssize(equation.exogenous)),
      endogenous_(std::ssize(equation.endogenous)),
      instruments_(std::ssize(equation.instruments)),
      effects_(fit.coefficients.tail(endogenous_)),
      residual_(fit.residual),
      groups_(kConditional) {
  for (const Index position : Positions{equation.outcome} + equation.endogenous) {
    groups_[kStages].push_back(onInstruments(model.variable(position)));
  }
  groups_[kOls] = {
      model.ols(model.variable(equation.outcome), model.variables(equation.regressors()))
          .only(controls_, endogenous_),
      fit.only(controls_, endogenous_)};
  if (instruments_ > endogenous_) {
    Fit underNull = groups_[kStages].front();
    underNull.residual = fit.residual;
    groups_[kResiduals] = {underNull};
  }
  groups_[kControlFunction] = {controlFunction()};
  for (Index j = 0; endogenous_ > 1 && j < endogenous_; ++j) {
    groups_.push_back({equation.conditionalStage(model, j)});
  }
}

Fit IvDiagnoser::onInstruments(const Vector& variable) const {
  return model_.ols(variable, model_.variables(equation_.allInstruments()))
      .only(controls_, instruments_);
}

// The outcome on the regressors and the first stages' residuals. A residual that the others
// explain, or that is zero, is left out, and the test then has fewer degrees of freedom.
Fit IvDiagnoser::controlFunction() const {
  const Positions kept = model_.independent(equation_.allInstruments() + equation_.endogenous);
  Matrix regressors = model_.variables(equation_.regressors());
  for (Index j = 0; j < endogenous_; ++j) {
    if (std::find(kept.begin(), kept.end(), equation_.endogenous[j]) == kept.end()) continue;
    regressors.conservativeResize(Eigen::NoChange, regressors.cols() + 1);
    regressors.rightCols(1) = groups_[kStages][1 + j].residual;
  }
  const Index own = controls_ + endogenous_;
  return model_.ols(model_.variable(equation_.outcome), regressors)
      .only(own, regressors.cols() - own);
}

TestResult IvDiagnoser::excludedF(const Fit& fit, const Matrix& covariance, StandardErrors errors,
                                  Index restrictions) const {
  const Index k = controls_ + instruments_;
  const double wald = waldStatistic(fit.coefficients, covariance);
  const auto count = static_cast<double>(restrictions);
  return fTest(wald / model_.smallSampleFactor(k, errors) / count, count,
               model_.degreesOfFreedom(k, errors));
}

// With K instruments too many and r the correlation of the two equations' errors, the bias is about
// r K / sqrt(all instruments x F) standard errors.
double IvDiagnoser::biasInErrors(const Fit& stage, double strength) const {
  Matrix both(residual_.size(), 2);
  both << residual_, stage.residual;
  const Matrix products = model_.crossProduct(both, both);
  const double correlation = std::abs(products(0, 1)) / std::sqrt(products(0, 0) * products(1, 1));
  return correlation * static_cast<double>(instruments_ - endogenous_) /
         std::sqrt(static_cast<double>(instruments_) * strength);
}

// The two-step GMM criterion: the least of (p - F b)' V^-1 (p - F b) over b, with p the reduced
// form, F the first stages and V their covariance under the 2SLS residuals.
TestResult IvDiagnoser::overidentification(const Matrix& covariance) const {
  const auto degrees = static_cast<double>(instruments_ - endogenous_);
  Matrix stages(instruments_, endogenous_);
  for (Index j = 0; j < endogenous_; ++j) stages.col(j) = groups_[kStages][1 + j].coefficients;
  const Vector gap = groups_[kStages][0].coefficients - stages * effects_;
  const std::optional<Matrix> weighted = solvePositiveDefinite(covariance, stages);
  if (!weighted) return chiSquaredTest(kMissing, degrees);
  const double gained = waldStatistic(weighted->transpose() * gap, weighted->transpose() * stages);
  return chiSquaredTest(std::max(waldStatistic(gap, covariance) - gained, 0.0), degrees);
}

IvDiagnostics IvDiagnoser::diagnose(const std::vector<Matrix>& covariances, StandardErrors errors,
                                    double level, Progress& progress) const {
  using enum StandardErrors;
  const Index q = instruments_;
  const std::vector<Fit>& stages = groups_[kStages];
  const Matrix stagesCovariance =
      covariances[kStages] * model_.smallSampleFactor(controls_ + q, errors);
  const double degrees = model_.degreesOfFreedom(controls_ + q, errors);
  const auto block = [&](const Matrix& joint, Index stage) {
    return Matrix(joint.block(stage * q, stage * q, q, q));
  };
  const auto stageCoefficients = [&](Index stage) {
    return coefficientsOf(model_.design(), equation_.instruments, stages[stage].coefficients,
                          block(stagesCovariance, stage), level, degrees);
  };
  const StandardErrors robustKind = errors == Classical ? Robust : errors;
  const Matrix classical = model_.covariances({stages}, Classical, progress)[0];
  const Matrix robust = errors == Classical ? model_.covariances({stages}, Robust, progress)[0]
                                            : covariances[kStages];

  IvDiagnostics result{.reducedForm = stageCoefficients(0)};
  for (Index j = 0; j < endogenous_; ++j) {
    const Fit& stage = stages[1 + j];
    const double gain = waldStatistic(stage.coefficients, block(classical, 1 + j)) / model_.rows();
    result.firstStages.push_back({model_.design().name(equation_.endogenous[j]),
                                  stageCoefficients(1 + j), gain / (1 + gain),
                                  excludedF(stage, block(classical, 1 + j), Classical, q),
                                  excludedF(stage, block(robust, 1 + j), robustKind, q)});
    result.firstStages.back().bias =
        biasInErrors(stage, result.firstStages.back().classicalF.statistic);
    if (endogenous_ == 1) continue;
    result.firstStages.back().conditionalF = excludedF(
        groups_[kConditional + j][0], covariances[kConditional + j], errors, q - endogenous_ + 1);
  }

  if (errors != Classical && q > 1) {
    result.instrumentTestSize =
        expectedJointSize(model_.unitsBehind({stages[0]}, progress), degrees,
                          model_.smallSampleFactor(controls_ + q, errors));
  }

  const Index k = controls_ + endogenous_;
  const Matrix olsAndIv = covariances[kOls] * model_.smallSampleFactor(k, errors);
  result.ols = coefficientsOf(model_.design(), equation_.endogenous, groups_[kOls][0].coefficients,
                              olsAndIv, level, model_.degreesOfFreedom(k, errors));
  for (Index j = 0; j < endogenous_; ++j) {
    result.covariancesWithOls.push_back(olsAndIv(j, endogenous_ + j));
  }
  if (q > endogenous_) result.overidentifying = overidentification(covariances[kResiduals]);
  const Vector& added = groups_[kControlFunction][0].coefficients;
  const auto tested = static_cast<double>(added.size());
  result.wuHausman = fTest(waldStatistic(added, covariances[kControlFunction]) / tested /
                               model_.smallSampleFactor(k + added.size(), errors),
                           tested, model_.degreesOfFreedom(k + added.size(), errors));
  result.andersonRubinZero = excludedF(stages[0], block(covariances[kStages], 0), errors, q);
  if (endogenous_ == 1 && !isMissing(result.andersonRubinZero.statistic)) {
    const double strength = waldStatistic(stages[1].coefficients, block(stagesCovariance, 0));
    result.andersonRubin = traceAndersonRubin(
        AndersonRubin(stages[0].coefficients, stages[1].coefficients, stagesCovariance, degrees),
        level, effects_[0], 1 / std::sqrt(strength));
  }
  return result;
}

}  // namespace kinscope
