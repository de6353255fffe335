#include "core/twins/mixed_instrument.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/distributions.h"
#include "core/stats/equation.h"

namespace kinscope {
namespace {

// The constant and `terms` are exogenous, and the indicators are the instruments.
Design indicatorDesign(const Mothers& mothers, const std::vector<Term>& terms, Equation& equation) {
  Design design(mothers.size());
  equation.exogenous = {design.addConstant()};
  equation.exogenous = equation.exogenous + design.add(terms);
  for (const Column& column : mothers.indicators)
    equation.instruments.push_back(design.add(column));
  return design;
}

Sampling weightsAndClusters(const Mothers& mothers) {
  Sampling options{.weights = mothers.weights};
  if (mothers.errors == StandardErrors::Cluster) {
    options.clusters = groupsOf(mothers.clusters.value());
  }
  return options;
}

void requireVariation(const LinearModel& model, const Positions& controls,
                      const Positions& columns) {
  const Positions kept = model.independent(controls + columns);
  for (const Index position : columns) {
    if (std::find(kept.begin(), kept.end(), position) != kept.end()) continue;
    throw Error(
        "{} does not vary once the controls are held fixed. Check that it varies in the sample, "
        "and that no control repeats it.",
        inQuotes(model.design().name(position).key));
  }
}

// The weights on the stacked scores that give z'u, for a residual u in the basis.
Vector stackedWeights(const Vector& mix, const Vector& residual) {
  Vector weights(mix.size() * residual.size());
  for (Index b = 0; b < residual.size(); ++b) {
    weights.segment(b * mix.size(), mix.size()) = residual[b] * mix;
  }
  return weights;
}

Column combinedColumns(const Design& design, const Vector& weights) {
  std::vector<double> sum(design.rows());
  for (Index j = 0; j < weights.size(); ++j) {
    if (weights[j] == 0) continue;
    const std::vector<double> values = design.values(j);
    for (std::size_t row = 0; row < sum.size(); ++row) sum[row] += weights[j] * values[row];
  }
  return Column::numeric("balance", std::move(sum));
}

}  // namespace

MixedInstrument::MixedInstrument(const Mothers& mothers, Progress& progress)
    : level_(mothers.level), rows_(mothers.size()) {
  Equation equation;
  Design design = indicatorDesign(mothers, mothers.controls, equation);
  equation.endogenous = {design.add(mothers.treatment)};
  equation.outcome = design.add(mothers.outcome);
  Positions balance;
  if (const std::optional<BalanceScores>& scores = mothers.balanceScores) {
    balance = {design.add(scores->residual), design.add(scores->lever)};
  }
  const Sampling options = weightsAndClusters(mothers);
  if (options.clusters) clusters_ = options.clusters->count;
  const LinearModel model(std::move(design), options, progress);
  const Positions indicators = equation.instruments;
  for (const Positions& columns : {Positions{equation.outcome}, equation.endogenous, indicators}) {
    requireVariation(model, equation.exogenous, columns);
  }
  equation.dropCollinear(model);
  for (const Index position : equation.collinear) {
    collinear_.push_back(model.design().name(position));
  }

  const Matrix controls = model.variables(equation.exogenous);
  const auto net = [&](Index position) {
    return model.ols(model.variable(position), controls).residual;
  };
  const Index count = std::ssize(indicators);
  Matrix mixed(controls.rows(), count);
  for (Index j = 0; j < count; ++j) mixed.col(j) = net(indicators[j]);
  const Vector y = net(equation.outcome);
  const Vector x = net(equation.endogenous[0]);
  const Fit reduced = model.ols(y, mixed);
  const Fit first = model.ols(x, mixed);
  const bool exact = model.crossProduct(first.residual, first.residual)(0, 0) <=
                     1e-22 * model.crossProduct(x, x)(0, 0);
  gram_ = model.crossProduct(mixed, mixed);
  withOutcome_ = gram_ * reduced.coefficients;
  withTreatment_ = gram_ * first.coefficients;
  outcome_ = treatment_ = Vector::Zero(count + 2);
  outcome_.head(count) = reduced.coefficients;
  outcome_[count] = 1;
  treatment_.head(count) = first.coefficients;
  treatment_[count + 1] = exact ? 0 : 1;

  std::vector<Fit> basis;
  for (Index j = 0; j < count; ++j) basis.push_back({.residual = mixed.col(j), .influence = mixed});
  basis.push_back({.residual = reduced.residual, .influence = mixed});
  basis.push_back({.residual = first.residual, .influence = mixed});
  if (!balance.empty()) {
    basis.push_back(
        {.residual = model.variable(balance[0]), .influence = model.variable(balance[1])});
  }
  const Fit ols = model.ols(y, x);
  const std::vector<Matrix> sums = model.covariances({basis, {ols}}, mothers.errors, progress);
  const double factor = model.smallSampleFactor(controls.cols() + 1, mothers.errors);
  const Index size = count * (count + 2);
  scores_ = factor * sums[0].topLeftCorner(size, size);
  withBalance_ = Vector::Zero(size);
  if (!balance.empty()) {
    // The scaling keeps every correlation below 1, even for an outcome that is a covariate.
    withBalance_ = factor * sums[0].col(size).head(size) /
                   std::sqrt(std::max(1.001 * factor * sums[0](size, size), 1.0));
  }
  degrees_ = model.degreesOfFreedom(controls.cols() + 1, mothers.errors);
  critical_ = fCritical(level_, 1, degrees_);
  ols_ = estimateOf(ols.coefficients[0], factor * sums[1](0, 0));
}

Vector MixedInstrument::inBasis(const Vector& mix) const {
  Vector instrument = Vector::Zero(outcome_.size());
  instrument.head(mix.size()) = mix;
  return instrument;
}

double MixedInstrument::scoreCovariance(const Vector& mix, const Vector& u, const Vector& v) const {
  return stackedWeights(mix, u).dot(scores_ * stackedWeights(mix, v));
}

Estimate MixedInstrument::estimateOf(double value, double variance) const {
  return estimateWith(value, std::sqrt(std::max(variance, 0.0)), level_, degrees_);
}

double MixedInstrument::relevance(const Vector& mix) const { return mix.dot(withTreatment_); }

double MixedInstrument::effect(const Vector& mix) const {
  const double scale = mix.cwiseAbs().dot(withTreatment_.cwiseAbs());
  const double strength = relevance(mix);
  return std::abs(strength) > 1e-12 * scale ? mix.dot(withOutcome_) / strength : kMissing;
}

Estimate MixedInstrument::reducedForm(const Vector& mix) const {
  const double squares = mix.dot(gram_ * mix);
  const double slope = mix.dot(withOutcome_) / squares;
  const Vector residual = outcome_ - slope * inBasis(mix);
  return estimateOf(slope, scoreCovariance(mix, residual, residual) / (squares * squares));
}

InstrumentMoments MixedInstrument::moments(const Vector& mix) const {
  const double squares = mix.dot(gram_ * mix);
  const double p = mix.dot(withOutcome_);
  const double f = relevance(mix);
  const Vector reduced = outcome_ - p / squares * inBasis(mix);
  const Vector first = treatment_ - f / squares * inBasis(mix);
  const bool exact = first.norm() <= 1e-10 * treatment_.norm() && first[first.size() - 1] == 0;
  return {{p, f, scoreCovariance(mix, reduced, reduced), scoreCovariance(mix, reduced, first),
           exact ? 0 : std::max(scoreCovariance(mix, first, first), 0.0)},
          stackedWeights(mix, reduced).dot(withBalance_),
          stackedWeights(mix, first).dot(withBalance_)};
}

InstrumentFit MixedInstrument::fit(const Vector& mix) const {
  const OneInstrument stages = moments(mix).estimates;
  const double f = stages.firstStage;
  const double estimate = effect(mix);
  const Vector structural = outcome_ - estimate * treatment_;
  return {.rows = rows_,
          .effect = estimateOf(estimate, scoreCovariance(mix, structural, structural) / (f * f)),
          .firstStage = f / mix.dot(gram_ * mix),
          .firstStageF = fTest(f * f / stages.firstStageVariance, 1, degrees_),
          .andersonRubin = andersonRubinSet(stages, critical_)};
}

BalanceTest::BalanceTest(const Mothers& mothers, Progress& progress) {
  if (mothers.covariates.empty()) return;
  Equation equation;
  const LinearModel model(indicatorDesign(mothers, mothers.covariates, equation),
                          weightsAndClusters(mothers), progress);
  const Matrix regressors = model.variables(model.independent(equation.exogenous));
  const Index count = regressors.cols() - 1;
  if (count == 0) return;
  slopes_.resize(count, std::ssize(equation.instruments));
  residuals_.resize(regressors.rows(), slopes_.cols());
  std::vector<Fit> fits;
  for (Index j = 0; j < slopes_.cols(); ++j) {
    fits.push_back(model.ols(model.variable(equation.instruments[j]), regressors).only(1, count));
    slopes_.col(j) = fits.back().coefficients;
    residuals_.col(j) = fits.back().residual;
  }
  influence_ = fits[0].influence;
  covariance_ = model.covariances({fits}, mothers.errors, progress)[0] *
                model.smallSampleFactor(count + 1, mothers.errors);
  degrees_ = model.degreesOfFreedom(count + 1, mothers.errors);
}

Matrix BalanceTest::covarianceOf(const Vector& left, const Vector& right) const {
  const Index count = covariates();
  Matrix covariance = Matrix::Zero(count, count);
  for (Index i = 0; i < left.size(); ++i) {
    for (Index j = 0; j < right.size(); ++j) {
      covariance += left[i] * right[j] * covariance_.block(i * count, j * count, count, count);
    }
  }
  return covariance;
}

double BalanceTest::wald(const Vector& mix) const {
  return covariates() == 0 ? kMissing : waldStatistic(slopes_ * mix, covarianceOf(mix, mix));
}

double BalanceTest::statistic(const Vector& mix) const {
  return wald(mix) / static_cast<double>(covariates());
}

// That of continuously updated GMM. The derivative of the slopes is taken net of its covariance
// with them.
Vector BalanceTest::lambdaGradient(const Vector& mix) const {
  const Matrix unit = Matrix::Identity(covariates(), covariates());
  const Matrix inverse = solvePositiveDefinite(covarianceOf(mix, mix), unit).value_or(unit);
  const Vector derivative =
      slopes_.col(1) - covarianceOf(Vector::Unit(2, 1), mix) * (inverse * (slopes_ * mix));
  const Vector weighted = inverse * derivative;
  return weighted / weighted.dot(derivative);
}

double BalanceTest::errorOfLambda(const Vector& mix) const {
  const Vector gradient = lambdaGradient(mix);
  return std::sqrt(gradient.dot(covarianceOf(mix, mix) * gradient));
}

BalanceScores BalanceTest::scores(const Mothers& mothers, const Vector& mix) const {
  Equation equation;
  const Design design = indicatorDesign(mothers, mothers.covariates, equation);
  Vector lever = influence_ * lambdaGradient(mix) / errorOfLambda(mix);
  if (!lever.allFinite()) lever.setZero();
  return {combinedColumns(design, residuals_ * mix), combinedColumns(design, lever)};
}

TestResult BalanceTest::test(const Vector& mix) const {
  return covariates() == 0 ? TestResult()
                           : fTest(statistic(mix), static_cast<double>(covariates()), degrees_);
}

}  // namespace kinscope
