#include "core/classes/layer_estimates.h"

#include <cmath>

#include "core/stats/covariance.h"
#include "core/stats/resampling.h"

namespace kinscope {
namespace {

// A row's influence is its amount times its cell's gradient.
class CellInfluence {
 public:
  CellInfluence(std::shared_ptr<const CrossedClasses> classes, const std::vector<Index>& cells,
                Matrix gradients)
      : classes_(std::move(classes)),
        places_(classes_->cells().count),
        gradients_(std::move(gradients)) {
    for (Code place = 0; place < std::ssize(cells); ++place) places_[cells[place]] = place;
  }

  Vector on(Index quantity) const {
    Vector influence(static_cast<Index>(classes_->sampling().rows));
    for (Row row = 0; row < influence.size(); ++row) {
      influence[row] = classes_->amountOf(row) * gradients_(placeOfRow(row), quantity);
    }
    return influence;
  }

  Matrix covariance(Progress& progress) const {
    const Sampling& sampling = classes_->sampling();
    if (sampling.clusters || sampling.replicates) {
      const auto fill = [&](std::span<const Row> rows, Matrix& block) {
        for (Index i = 0; i < block.rows(); ++i) {
          block.row(i) = classes_->amountOf(rows[i]) * gradients_.row(placeOfRow(rows[i]));
        }
      };
      return covarianceOf({gradients_.cols(), fill}, sampling, progress) *
             sampling.smallSampleFactor(1);
    }
    // The independent people of a cell add up to one score.
    Vector squares = Vector::Zero(gradients_.rows());
    for (Row row = 0; row < sampling.rows; ++row) {
      squares[placeOfRow(row)] += std::pow(classes_->amountOf(row), sampling.counts ? 1 : 2);
    }
    const Matrix scores = squares.cwiseSqrt().asDiagonal() * gradients_;
    return covarianceOf(scoresOf(scores), {.rows = static_cast<std::size_t>(scores.rows())},
                        progress);
  }

 private:
  Index placeOfRow(Row row) const { return places_[classes_->cells().codes[row]]; }

  std::shared_ptr<const CrossedClasses> classes_;
  std::vector<Code> places_;
  Matrix gradients_;
};

// The variances that are known from the likelihood replace the sandwich's, with their covariances.
Matrix withPoissonBlock(Matrix sandwich, const Matrix& poisson) {
  for (Index j = 0; j < sandwich.cols(); ++j) {
    if (isMissing(poisson(j, j)) || !(sandwich(j, j) > 0)) continue;
    const double scale = std::sqrt(poisson(j, j) / sandwich(j, j));
    sandwich.row(j) *= scale;
    sandwich.col(j) *= scale;
  }
  return poisson.array().isNaN().select(sandwich, poisson);
}

}  // namespace

Estimates estimateLayers(const std::shared_ptr<const CrossedClasses>& classes,
                         const LayerMeasures& measures, std::vector<Quantity> quantities,
                         double widening, Progress& progress) {
  const ClassProblem& problem = classes->problem();
  const Sampling& sampling = classes->sampling();
  LayerMeasures::Slopes slopes = measures.slopes();
  Estimates estimates{.quantities = std::move(quantities), .level = problem.level};
  // The Poisson variance is 0 for a log φ without information, positive for any other log φ but
  // the reference's, and missing for the rest.
  for (Index j = 0; j < estimates.size(); ++j) {
    if (slopes.poisson(j, j) != 0) estimates.quantities[j].estimate.value = measures.values()[j];
    if (slopes.poisson(j, j) > 0) slopes.gradients.col(j) *= widening;
  }
  slopes.poisson *= widening * widening;
  const auto influence =
      std::make_shared<const CellInfluence>(classes, slopes.cells, std::move(slopes.gradients));
  estimates.influence = {{problem.sample, [influence](Index j) { return influence->on(j); }}};
  if (sampling.isResampled() && canRefit(sampling)) {
    const Resampler resampler(sampling);
    const auto values = [&](const std::vector<double>& multipliers) {
      const ClassTable table = classes->reweighted(multipliers);
      return Vector(LayerMeasures(*classes, table, progress).values());
    };
    takeErrorsFromDraws(estimates, drawValues(resampler, estimates.size(), values, progress),
                        resampler);
    return estimates;
  }
  Matrix covariance = influence->covariance(progress);
  if (problem.isPoisson()) covariance = withPoissonBlock(std::move(covariance), slopes.poisson);
  for (Index j = 0; j < estimates.size(); ++j) {
    const Quantity& quantity = estimates.quantities[j];
    if (!isMissing(quantity.estimate.value) && quantity.degrees >= 1) continue;
    covariance.row(j).setConstant(kMissing);
    covariance.col(j).setConstant(kMissing);
  }
  estimates.setCovariance(std::move(covariance));
  return estimates;
}

}  // namespace kinscope
