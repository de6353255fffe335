#include "core/stats/linear_model.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/stats/compact_design.h"
#include "core/stats/covariance.h"
#include "core/stats/row_passes.h"
#include "core/stats/summary.h"
#include "core/stats/support.h"

namespace kinscope {
namespace {

Numbers rootsOfScaled(const Sampling& sampling) {
  const double mean = sampling.counts ? 1 : summarize(sampling.weights).mean;
  std::vector<double> roots(sampling.weights.begin(), sampling.weights.end());
  for (double& root : roots) root = std::sqrt(root / mean);
  return roots;
}

Sampling withRows(Sampling sampling, std::size_t rows) {
  sampling.rows = rows;
  return sampling;
}

// Several fits side by side.
struct StackedFits {
  explicit StackedFits(const std::vector<Fit>& fits) {
    for (Index f = 0; f < std::ssize(fits); ++f) {
      fitOf.insert(fitOf.end(), fits[f].influence.cols(), f);
    }
    const Index width = fits.empty() ? 0 : fits.front().residual.size();
    residuals.resize(width, std::ssize(fits));
    influence.resize(width, std::ssize(fitOf));
    Index first = 0;
    for (Index f = 0; f < std::ssize(fits); ++f) {
      residuals.col(f) = fits[f].residual;
      influence.middleCols(first, fits[f].influence.cols()) = fits[f].influence;
      first += fits[f].influence.cols();
    }
  }

  Matrix residuals;          // one column per fit
  Matrix influence;          // one column per coefficient
  std::vector<Index> fitOf;  // for each coefficient
};

std::shared_ptr<const Design> withPeople(Design design, const Sampling& sampling) {
  design.countPeople(withRows(sampling, design.rows()));
  return std::make_shared<const Design>(std::move(design));
}

}  // namespace

Fit Fit::only(Index first, Index count) const {
  return {coefficients.segment(first, count), residual, influence.middleCols(first, count)};
}

LinearModel::LinearModel(Design design, Sampling sampling, Progress& progress, double absorbed)
    : design_(withPeople(std::move(design), sampling)),
      sampling_(withRows(std::move(sampling), design_->rows())),
      people_(sampling_.people()),
      absorbed_(absorbed),
      rootWeights_(rootsOfScaled(sampling_)),
      compact_(CompactDesign::of(*design_, rootWeights_, progress)),
      factor_(compact_ ? compact_->factor() : reduceRows(*design_, rootWeights_, progress)) {
  if (sampling_.clusters && sampling_.degreesOfFreedom(0) < 1) {
    throw Error(sampling_.strata
                    ? "The sample has no stratum with two clusters, so it cannot give errors."
                    : "Clustered errors need at least two clusters, but the sample has one.");
  }
  for (Index j = 0; j < factor_.cols(); ++j) {
    if (!std::isfinite(factor_.col(j).squaredNorm())) {
      throw Error("The values of “{}” are too large to square. Rescale it.", design_->name(j).key);
    }
  }
}

Vector LinearModel::variable(Index position) const {
  return Vector::Unit(factor_.cols(), position);
}

Matrix LinearModel::variables(const Positions& positions) const {
  Matrix picked = Matrix::Zero(factor_.cols(), std::ssize(positions));
  for (Index j = 0; j < picked.cols(); ++j) picked(positions[j], j) = 1;
  return picked;
}

Positions LinearModel::independent(const Positions& positions) const {
  Positions kept;
  for (const Index j : independentColumns(factor_ * variables(positions))) {
    kept.push_back(positions[j]);
  }
  return kept;
}

Matrix LinearModel::crossProduct(const Matrix& left, const Matrix& right) const {
  return Matrix(factor_ * left).transpose() * Matrix(factor_ * right);
}

Fit LinearModel::ols(const Vector& outcome, const Matrix& regressors) const {
  const Matrix reduced = factor_ * regressors;
  const Vector coefficients = leastSquares(reduced, factor_ * outcome);
  return {coefficients, outcome - regressors * coefficients,
          regressors * inverseCrossProduct(reduced)};
}

std::optional<Fit> LinearModel::twoStage(const Vector& outcome, const Matrix& regressors,
                                         const Matrix& instruments) const {
  const Matrix predicted = instruments * leastSquares(factor_ * instruments, factor_ * regressors);
  if (std::ssize(independentColumns(factor_ * predicted)) < regressors.cols()) return std::nullopt;
  Fit fit = ols(outcome, predicted);
  fit.residual = outcome - regressors * fit.coefficients;
  return fit;
}

Matrix LinearModel::classicalCovariance(const std::vector<Fit>& fits) const {
  if (fits.empty()) return {};
  const StackedFits stacked(fits);
  const Matrix noise = crossProduct(stacked.residuals, stacked.residuals) / rows();
  Matrix covariance = crossProduct(stacked.influence, stacked.influence);
  for (Index i = 0; i < covariance.rows(); ++i) {
    for (Index j = 0; j < covariance.cols(); ++j) {
      covariance(i, j) *= noise(stacked.fitOf[i], stacked.fitOf[j]);
    }
  }
  return covariance;
}

Matrix LinearModel::compactCovariance(const std::vector<Fit>& fits, Progress& progress) const {
  if (fits.empty()) return {};
  const StackedFits stacked(fits);
  const Matrix inBasis = compact_->coordinates() * stacked.influence;
  Matrix map = Matrix::Zero(inBasis.rows() * std::ssize(fits), inBasis.cols());
  for (Index j = 0; j < map.cols(); ++j) {
    map.col(j).segment(stacked.fitOf[j] * inBasis.rows(), inBasis.rows()) = inBasis.col(j);
  }
  const Matrix meat = covarianceOf(compact_->scores(stacked.residuals), sampling_, progress);
  Matrix covariance = map.transpose() * Matrix(meat * map);
  // Rounding can take a variance of zero below it. Only a two-way one can truly be negative.
  if (!sampling_.secondClusters) covariance.diagonal() = covariance.diagonal().cwiseAbs();
  return covariance;
}

std::vector<Matrix> LinearModel::covariances(const std::vector<std::vector<Fit>>& groups,
                                             StandardErrors errors, Progress& progress) const {
  const bool classical = errors == StandardErrors::Classical;
  if (classical || compact_) {
    std::vector<Matrix> all;
    all.reserve(groups.size());
    for (const auto& fits : groups) {
      all.push_back(classical ? classicalCovariance(fits) : compactCovariance(fits, progress));
    }
    return all;
  }
  std::vector<Fit> all;
  std::vector<Index> sizes;
  for (const auto& group : groups) {
    all.insert(all.end(), group.begin(), group.end());
    sizes.push_back(StackedFits(group).influence.cols());
  }
  return covariancesOf(scores(all, true), sizes, sampling_, progress);
}

Scores LinearModel::scores(const std::vector<Fit>& fits, bool withResiduals) const {
  const StackedFits stacked(fits);
  return {stacked.influence.cols(),
          [this, stacked, withResiduals](std::span<const Row> rows, Matrix& block) {
            Matrix gathered;
            gatherWeighted(*design_, rootWeights_, rows, gathered);
            block.noalias() = gathered * stacked.influence;
            if (withResiduals) {
              const Matrix residuals = gathered * stacked.residuals;
              for (Index j = 0; j < block.cols(); ++j) {
                block.col(j).array() *= residuals.col(stacked.fitOf[j]).array();
              }
            } else if (!rootWeights_.empty()) {
              for (Index i = 0; i < block.rows(); ++i) block.row(i) *= rootWeights_[rows[i]];
            }
          }};
}

Vector LinearModel::influence(const Fit& fit, Index coefficient) const {
  Vector values(static_cast<Index>(sampling_.rows));
  const auto store = [&](std::size_t, std::size_t first, const Eigen::Ref<const Matrix>& block) {
    values.segment(static_cast<Index>(first), block.rows()) = block.col(0);
  };
  Progress progress;
  UnitTotals(sampling_.rows, std::nullopt, 64)
      .visit(scores({fit.only(coefficient, 1)}, true), store, progress);
  return values;
}

Vector LinearModel::unitsBehind(const std::vector<Fit>& fits, Progress& progress) const {
  if (!compact_) return effectiveUnits(scores(fits, false), sampling_, progress);
  const Matrix map = compact_->coordinates() * StackedFits(fits).influence;
  return effectiveUnits(compact_->weightedRows(), map, sampling_, progress);
}

double LinearModel::smallSampleFactor(Index coefficients, StandardErrors errors) const {
  const double left = degreesOfFreedom(coefficients, StandardErrors::Classical);
  if (errors == StandardErrors::Classical) return left > 0 ? people_ / left : kMissing;
  return sampling_.smallSampleFactor(people_ - left);
}

double LinearModel::degreesOfFreedom(Index coefficients, StandardErrors errors) const {
  const double parameters = static_cast<double>(coefficients) + absorbed_;
  return errors == StandardErrors::Classical ? people_ - parameters
                                             : sampling_.degreesOfFreedom(parameters);
}

double waldStatistic(const Vector& estimates, const Matrix& covariance) {
  const std::optional<Matrix> solved = solvePositiveDefinite(covariance, estimates);
  return solved ? estimates.dot(solved->col(0)) : kMissing;
}

}  // namespace kinscope
