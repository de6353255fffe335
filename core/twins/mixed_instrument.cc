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

Design balanceDesign(const Mothers& mothers, Equation& equation) {
  std::vector<Term> terms = mothers.untested;
  terms.insert(terms.end(), mothers.covariates.begin(), mothers.covariates.end());
  return indicatorDesign(mothers, terms, equation);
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
  const auto shared =
      std::make_shared<const LinearModel>(std::move(design), mothers.sampling, progress);
  const LinearModel& model = *shared;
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

  const Fit ols = model.ols(y, x);
  ols_.value = ols.coefficients[0];
  if (mothers.sampling.isDraw) return;

  model_ = shared;
  for (Index j = 0; j < count; ++j)
    summed_.push_back({.residual = mixed.col(j), .influence = mixed});
  summed_.push_back({.residual = reduced.residual, .influence = mixed});
  summed_.push_back({.residual = first.residual, .influence = mixed});
  summed_.push_back(ols);
  if (!balance.empty()) {
    summed_.push_back(
        {.residual = model.variable(balance[0]), .influence = model.variable(balance[1])});
  }
  sumScores(controls.cols() + 1, progress);
}

void MixedInstrument::sumScores(Index parameters, Progress& progress) {
  const StandardErrors errors = model_->sampling().errors();
  sums_ = model_->covariances({summed_}, errors, progress)[0];
  const Matrix scaled = model_->smallSampleFactor(parameters, errors) * sums_;
  const Index size = gram_.rows() * outcome_.size();
  scores_ = scaled.topLeftCorner(size, size);
  withBalance_ = Vector::Zero(size);
  if (const Index balance = size + 1; balance < scaled.cols()) {
    // The scaling keeps every correlation below 1, even for an outcome that is a covariate.
    withBalance_ =
        scaled.col(balance).head(size) / std::sqrt(std::max(1.001 * scaled(balance, balance), 1.0));
  }
  degrees_ = model_->degreesOfFreedom(parameters, errors);
  critical_ = fCritical(level_, 1, degrees_);
  ols_ = estimateOf(ols_.value, scaled(size, size));
}

Vector MixedInstrument::effectLoadings(const Vector& mix) const {
  Vector loadings = Vector::Zero(sums_.rows());
  loadings.head(scores_.rows()) =
      stackedWeights(mix, outcome_ - effect(mix) * treatment_) / relevance(mix);
  return loadings;
}

Vector MixedInstrument::influence(const Vector& loadings) const {
  Vector values = Vector::Zero(static_cast<Index>(rows_));
  Index first = 0;
  for (const Fit& fit : summed_) {
    const Vector own = loadings.segment(first, fit.influence.cols());
    first += own.size();
    if ((own.array() == 0).all()) continue;
    values += model_->influence({Vector::Zero(1), fit.residual, fit.influence * own}, 0);
  }
  return values;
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

BalanceTest::BalanceTest(const Mothers& mothers, Progress& progress, const BalanceTest* whole) {
  if (mothers.covariates.empty()) return;
  Equation equation;
  const LinearModel model(balanceDesign(mothers, equation), mothers.sampling, progress);
  Index firstTested = 1;
  for (const Term& term : mothers.untested) firstTested += std::ssize(regressorsOf(term));
  const Positions kept = model.independent(equation.exogenous);
  const Matrix regressors = model.variables(kept);
  const Index count = std::ranges::count_if(kept, [&](Index j) { return j >= firstTested; });
  if (count == 0 || (whole != nullptr && count != whole->covariates())) return;
  slopes_.resize(count, std::ssize(equation.instruments));
  residuals_.resize(regressors.rows(), slopes_.cols());
  std::vector<Fit> fits;
  for (Index j = 0; j < slopes_.cols(); ++j) {
    fits.push_back(model.ols(model.variable(equation.instruments[j]), regressors)
                       .only(regressors.cols() - count, count));
    slopes_.col(j) = fits.back().coefficients;
    residuals_.col(j) = fits.back().residual;
  }
  influence_ = fits[0].influence;
  if (whole != nullptr) {
    covariance_ = whole->covariance_;
    return;
  }
  const StandardErrors errors = mothers.sampling.errors();
  covariance_ = model.covariances({fits}, errors, progress)[0] *
                model.smallSampleFactor(regressors.cols(), errors);
  degrees_ = model.degreesOfFreedom(regressors.cols(), errors);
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
  const Design design = balanceDesign(mothers, equation);
  Vector lever = influence_ * lambdaGradient(mix) / errorOfLambda(mix);
  if (!lever.allFinite()) lever.setZero();
  return {combinedColumns(design, residuals_ * mix), combinedColumns(design, lever)};
}

TestResult BalanceTest::test(const Vector& mix) const {
  return covariates() == 0 ? TestResult()
                           : fTest(statistic(mix), static_cast<double>(covariates()), degrees_);
}

}  // namespace kinscope
