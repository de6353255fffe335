#include "core/classes/log_linear.h"

#include <algorithm>
#include <cmath>

#include "core/classes/tangent_space.h"

namespace kinscope {
namespace {

// The cells that the model can fill, with the counts that independence would give them.
LogLinearFit startOf(LogLinearModel model, const ClassTable& table,
                     const std::vector<Index>& layers) {
  const Index sides = table.origins + table.destinations;
  LogLinearFit fit{.model = model,
                   .margins = std::ssize(layers) * sides,
                   .phi = Vector::Ones(std::ssize(layers))};
  const bool paired = model != LogLinearModel::Independence;
  Matrix pooled = Matrix::Zero(table.origins, table.destinations);
  for (const Index layer : layers) pooled += table.layer(layer);
  std::vector<Code> pairs(pooled.size());
  Code pairCount = 0;
  for (Index p = 0; paired && p < pooled.size(); ++p) pairs[p] = pooled(p) > 0 ? pairCount++ : 0;
  const auto freeMargins = [](const Matrix& counts) {
    const Index held =
        (counts.rowwise().sum().array() > 0).count() + (counts.colwise().sum().array() > 0).count();
    return static_cast<double>(std::max<Index>(held - 1, 0));
  };
  fit.pattern = paired ? pairCount - freeMargins(pooled) : 0;
  double parameters = fit.pattern;
  std::vector<double> counts, fitted;
  for (Index k = 0; k < std::ssize(layers); ++k) {
    const Matrix own = table.layer(layers[k]);
    const Vector from = own.rowwise().sum(), to = own.colwise().sum();
    const double total = from.sum();
    parameters += freeMargins(own);
    for (Index i = 0; i < own.rows(); ++i) {
      for (Index j = 0; j < own.cols(); ++j) {
        if (from[i] == 0 || to[j] == 0 || (paired && pooled(i, j) == 0)) continue;
        fit.cells.push_back({static_cast<Code>(table.cell(layers[k], i, j)), static_cast<Code>(k),
                             static_cast<Code>(k * sides + i),
                             static_cast<Code>(k * sides + table.origins + j),
                             pairs[j * own.rows() + i]});
        counts.push_back(own(i, j));
        fitted.push_back(from[i] * to[j] / total);
      }
    }
  }
  fit.counts = Eigen::Map<Vector>(counts.data(), std::ssize(counts));
  fit.fitted = Eigen::Map<Vector>(fitted.data(), std::ssize(fitted));
  fit.complete = std::ssize(counts) == std::ssize(layers) * pooled.size();
  fit.psi = Vector::Zero(pairCount);
  fit.degrees = std::max(static_cast<double>(counts.size()) - parameters, 0.0);
  return fit;
}

// A step of iterative proportional fitting. Returns the factors.
Vector matchMargin(LogLinearFit& fit, LogLinearFit::Part part) {
  Vector factors = fit.sumsBy(part, fit.counts).cwiseQuotient(fit.sumsBy(part, fit.fitted));
  for (Index c = 0; c < fit.fitted.size(); ++c) fit.fitted[c] *= factors[fit.cells[c].*part];
  return factors;
}

// Moves the fit along the step, by as much of it as lowers the deviance.
bool descend(LogLinearFit& fit, const TangentSpace::Projection& step) {
  const Vector& change = step.change;
  constexpr double kLongest = 5, kSmallestCount = 1e-100;
  const Vector start = fit.fitted;
  double share = std::min(1.0, kLongest / std::max(change.maxCoeff(), kLongest));
  for (int halving = 0; halving < 30; ++halving, share /= 2) {
    double gain = 0;
    for (Index c = 0; c < start.size(); ++c) {
      const LogLinearFit::Cell& cell = fit.cells[c];
      const double move = share * (change[c] + share * step.phi[cell.layer] * step.psi[cell.pair]);
      const double growth = start[c] * std::expm1(move);
      fit.fitted[c] = std::max(start[c] * std::exp(move), kSmallestCount);
      gain += fit.counts[c] * move - growth;
    }
    if (!(gain > 0)) continue;
    fit.phi += share * step.phi;
    fit.psi += share * step.psi;
    return true;
  }
  fit.fitted = start;
  return false;
}

// Fisher's scoring. Some counts may tend to zero for ever, so it ends when the deviance and the
// ratios of φ have settled.
void climb(LogLinearFit& fit, Progress& progress) {
  constexpr int kMostSteps = 200;
  const double negligible = 1e-9 * std::sqrt(1 + fit.degrees) + 1e-18 * fit.counts.sum();
  fit.converged = false;
  for (int step = 0; step < kMostSteps && !fit.converged; ++step) {
    progress.check();
    const TangentSpace space(fit, fit.model == LogLinearModel::Unidiff);
    const TangentSpace::Projection found = space.project(fit.counts - fit.fitted, 1e-5);
    const Vector before = fit.phi.normalized();
    const bool moved = descend(fit, found);
    fit.converged = found.explained < negligible && (fit.phi.normalized() - before).norm() < 1e-7;
    if (!moved) return;
  }
}

}  // namespace

Vector LogLinearFit::sumsBy(Part part, const Vector& values) const {
  Vector sums = Vector::Zero(part == &Cell::pair ? psi.size() : margins);
  for (Index c = 0; c < values.size(); ++c) sums[cells[c].*part] += values[c];
  return sums;
}

double LogLinearFit::deviance() const {
  double sum = 0;
  for (Index c = 0; c < counts.size(); ++c) {
    sum += fitted[c] - counts[c];
    if (counts[c] > 0) sum += counts[c] * std::log(counts[c] / fitted[c]);
  }
  return std::max(2 * sum, 0.0);
}

double LogLinearFit::pearson() const {
  return ((counts - fitted).array().square() / fitted.array()).sum();
}

double LogLinearFit::associationSquares() const {
  Vector association(fitted.size());
  for (Index c = 0; c < fitted.size(); ++c)
    association[c] = phi[cells[c].layer] * psi[cells[c].pair];
  const LogLinearFit marginsAlone{.cells = cells, .margins = margins, .fitted = fitted, .phi = phi};
  const Vector totals = association.cwiseProduct(fitted);
  return totals.dot(association) -
         TangentSpace(marginsAlone, false).project(totals, 1e-10).explained;
}

double LogLinearFit::dissimilarity() const {
  return (counts - fitted).cwiseAbs().sum() / (2 * counts.sum());
}

LogLinearFit fitIndependence(const ClassTable& table, const std::vector<Index>& layers) {
  return startOf(LogLinearModel::Independence, table, layers);
}

LogLinearFit fitConstant(const ClassTable& table, const std::vector<Index>& layers,
                         Progress& progress) {
  LogLinearFit fit = startOf(LogLinearModel::Constant, table, layers);
  for (int sweep = 0; sweep < 10; ++sweep) {
    fit.psi += matchMargin(fit, &LogLinearFit::Cell::pair).array().log().matrix();
    matchMargin(fit, &LogLinearFit::Cell::origin);
    matchMargin(fit, &LogLinearFit::Cell::destination);
  }
  climb(fit, progress);
  return fit;
}

LogLinearFit fitUnidiff(LogLinearFit constant, Progress& progress) {
  constant.model = LogLinearModel::Unidiff;
  constant.degrees = std::max(constant.degrees - static_cast<double>(constant.phi.size() - 1), 0.0);
  climb(constant, progress);
  return constant;
}

}  // namespace kinscope
