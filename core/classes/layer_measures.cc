#include "core/classes/layer_measures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"
#include "core/classes/tangent_space.h"
#include "core/stats/semidefinite.h"

namespace kinscope {

std::vector<Index> allLayers(const ClassTable& table) {
  std::vector<Index> layers(table.layers);
  std::iota(layers.begin(), layers.end(), 0);
  return layers;
}

LayerMeasures::LayerMeasures(const CrossedClasses& classes, const ClassTable& table,
                             Progress& progress)
    : classes_(classes),
      table_(table),
      altham_(table),
      totals_(table.layers),
      values_(Vector::Constant(placeOf(table.layers, Kind::Stay), kMissing)) {
  if (table.layers > 1) {
    constant_ = fitConstant(table, allLayers(table), progress);
    unidiff_ = fitUnidiff(*constant_, progress);
  }
  // A layer with a single origin or destination has no association to be strong or weak.
  const auto hasPhi = [&](Index layer) {
    const Matrix counts = table.layer(layer);
    return unidiff_ && unidiff_->converged && positiveAmong(counts.rowwise().sum()).size() > 1 &&
           positiveAmong(counts.colwise().sum()).size() > 1;
  };
  const Index reference = classes.reference();
  const bool referenceHasPhi = hasPhi(reference);
  for (Index k = 0; k < table.layers; ++k) {
    const Matrix counts = table.layer(k);
    totals_[k] = counts.sum();
    if (classes.hasDiagonal()) values_[placeOf(k, Kind::Stay)] = counts.trace() / totals_[k];
    values_[placeOf(k, Kind::Altham)] = altham_.fromIndependence(k);
    if (k == reference || !referenceHasPhi || !hasPhi(k)) continue;
    const double logPhi = std::log(unidiff_->phi[k] / unidiff_->phi[reference]);
    if (std::isfinite(logPhi)) values_[placeOf(k, Kind::LogPhi)] = logPhi;
  }
  if (classes.hasDiagonal()) values_[0] = table.pooled().trace() / totals_.sum();
}

LayerMeasures::Slopes LayerMeasures::slopes() const {
  const std::vector<Index> cells = positiveAmong(table_.counts);
  Slopes slopes{cells, Matrix::Zero(std::ssize(cells), values_.size()),
                Matrix::Constant(values_.size(), values_.size(), kMissing)};
  const double total = totals_.sum();
  Matrix altham;
  for (Index c = 0; c < std::ssize(cells); ++c) {
    const Index k = table_.layerOf(cells[c]);
    const Index i = table_.originOf(cells[c]), j = table_.destinationOf(cells[c]);
    if (c == 0 || k != table_.layerOf(cells[c - 1])) altham = altham_.gradient(table_, k);
    slopes.gradients(c, placeOf(k, Kind::Altham)) = altham(i, j);
    if (!classes_.hasDiagonal()) continue;
    const double stays = i == j ? 1 : 0;
    const Index stay = placeOf(k, Kind::Stay);
    slopes.gradients(c, 0) = (stays - values_[0]) / total;
    slopes.gradients(c, stay) = (stays - values_[stay]) / totals_[k];
  }
  if (unidiff_ && unidiff_->converged) addStrengthSlopes(slopes);
  // The counts have a fixed sum, so a change in all of them in proportion is no change.
  const Vector counts = table_.counts(cells);
  slopes.gradients.rowwise() -= (counts.transpose() * slopes.gradients / total).eval();
  return slopes;
}

// The information on φ is in the part of each layer's ψ that the other parameters cannot mimic.
void LayerMeasures::addStrengthSlopes(Slopes& slopes) const {
  const LogLinearFit& fit = unidiff_.value();
  std::vector<Index> layers = allLayers(table_);
  std::erase(layers, classes_.reference());
  const TangentSpace others(fit, false);
  Matrix residuals(fit.fitted.size(), layers.size());
  parallelFor(layers.size(), [&](std::size_t l) {
    Vector own = Vector::Zero(fit.fitted.size());
    for (Index c = 0; c < own.size(); ++c) {
      if (fit.cells[c].layer == layers[l]) own[c] = fit.phi[layers[l]] * fit.psi[fit.cells[c].pair];
    }
    residuals.col(static_cast<Index>(l)) =
        own - others.project(own.cwiseProduct(fit.fitted), 1e-14).change;
  });
  const Matrix information = residuals.transpose() * fit.fitted.asDiagonal() * residuals;
  // With less information, the error of log φ would be above 100. The sum is the reference's own.
  constexpr double kLeast = 1e-4;
  std::vector<bool> unknown;
  for (const double own : information.diagonal()) {
    unknown.push_back(std::min(own, information.sum()) < kLeast);
  }
  const SemidefiniteFactor factor(information, unknown);
  const Matrix inverse = factor.solve(Matrix::Identity(information.rows(), information.cols()));
  std::vector<Index> places;
  places.reserve(layers.size());
  for (const Index layer : layers) places.push_back(placeOf(layer, Kind::LogPhi));
  slopes.gradients(Eigen::all, places) = residuals(positiveAmong(fit.counts), Eigen::all) * inverse;
  slopes.poisson(places, places) = inverse;
}

}  // namespace kinscope
