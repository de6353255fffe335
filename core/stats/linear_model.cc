#include "core/stats/linear_model.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/stats/row_passes.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

Numbers rootsOfScaled(const Numbers& weights) {
  const double mean = summarize(weights).mean;
  std::vector<double> roots(weights.begin(), weights.end());
  for (double& root : roots) root = std::sqrt(root / mean);
  return roots;
}

}  // namespace

Fit Fit::only(Index first, Index count) const {
  return {coefficients.segment(first, count), residual, influence.middleCols(first, count)};
}

LinearModel::LinearModel(Design design, Options options, Progress& progress)
    : design_(std::move(design)),
      options_(std::move(options)),
      rootWeights_(rootsOfScaled(options_.weights)),
      factor_(reduceRows(design_, rootWeights_, progress)) {
  if (options_.clusters && options_.clusters->count < 2) {
    throw Error("Clustered errors need at least two clusters, but the sample has one.");
  }
  for (Index j = 0; j < factor_.cols(); ++j) {
    if (!std::isfinite(factor_.col(j).squaredNorm())) {
      throw Error("The values of “{}” are too large to square. Rescale it.", design_.name(j).key);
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

std::vector<Matrix> LinearModel::covariances(const std::vector<std::vector<Fit>>& groups,
                                             StandardErrors errors, Progress& progress) const {
  if (errors == StandardErrors::Classical) {
    std::vector<Matrix> all;
    all.reserve(groups.size());
    for (const auto& fits : groups) all.push_back(classicalCovariance(fits));
    return all;
  }
  const Groups* clusters = errors == StandardErrors::Cluster ? &options_.clusters.value() : nullptr;
  return sumScoreProducts(design_, rootWeights_, clusters, groups, progress);
}

double LinearModel::smallSampleFactor(Index coefficients, StandardErrors errors) const {
  const double left = degreesOfFreedom(coefficients, StandardErrors::Classical);
  if (left <= 0) return kMissing;
  if (errors != StandardErrors::Cluster) return rows() / left;
  const auto clusters = static_cast<double>(options_.clusters.value().count);
  return clusters / (clusters - 1) * (rows() - 1) / left;
}

double LinearModel::degreesOfFreedom(Index coefficients, StandardErrors errors) const {
  if (errors == StandardErrors::Cluster) {
    return static_cast<double>(options_.clusters.value().count) - 1;
  }
  return rows() - static_cast<double>(coefficients) - options_.absorbed;
}

double waldStatistic(const Vector& estimates, const Matrix& covariance) {
  const std::optional<Matrix> solved = solvePositiveDefinite(covariance, estimates);
  return solved ? estimates.dot(solved->col(0)) : kMissing;
}

}  // namespace kinscope
