#include "core/kinship/optimal_weights.h"

#include <algorithm>

#include "core/stats/semidefinite.h"

namespace kinscope::kinship {
namespace {

// One column for each source, with each moment divided by its standard error.
Matrix standardisedSources(const MomentErrors& errors) {
  const std::vector<double> variances = errors.variances();
  Matrix sources(variances.size(), errors.sources.size());
  for (Index b = 0; b < sources.cols(); ++b) {
    for (Index m = 0; m < sources.rows(); ++m) {
      sources(m, b) = variances[m] > 0 ? errors.sources[b][m] / std::sqrt(variances[m]) : 0;
    }
  }
  return sources;
}

double shrinkageFor(const Matrix& sources) {
  const Vector sizes = sources.colwise().squaredNorm();
  const double moments = sizes.sum(), blocks = moments * moments / sizes.squaredNorm();
  // With less, simulated fits are no more precise and the test of fit rejects too often.
  constexpr double kBlocksPerMoment = 4;
  return moments / (moments + blocks / kBlocksPerMoment);
}

}  // namespace

FitProblem weightedByVariance(FitProblem problem, const MomentErrors& errors) {
  const std::vector<double> variances = errors.variances();
  const double largest = std::ranges::max(variances);
  problem.whitening = nullptr;
  for (std::size_t m = 0; largest > 0 && m < variances.size(); ++m) {
    // A standard error of 0 gets a large weight, but not all of it.
    if (problem.moments[m].fitted()) {
      problem.moments[m].weight = 1 / std::max(variances[m], 1e-8 * largest);
    }
  }
  return problem;
}

double weighOptimally(FitProblem& problem, MomentErrors& errors) {
  if (!errors.jackknife) {
    problem = weightedByVariance(std::move(problem), errors);
    return 1;
  }
  const Matrix sources = standardisedSources(errors);
  if (sources.isZero()) return 1;
  const double shrinkage = shrinkageFor(sources);
  Matrix correlations = (1 - shrinkage) * sources.lazyProduct(sources.transpose());
  correlations.diagonal().setOnes();
  const SemidefiniteFactor factor(std::move(correlations));

  const Matrix inverse = factor.whiten(Matrix::Identity(sources.rows(), sources.rows()));
  Whitening whitening;
  for (Index i = 0; i < inverse.rows(); ++i) {
    whitening.emplace_back(inverse.row(i).begin(), inverse.row(i).begin() + i + 1);
  }
  problem.whitening = std::make_shared<const Whitening>(std::move(whitening));

  // By Sherman and Morrison's formula, W s grows by 1 / (1 - h) when s is left out of W. What
  // matters is that the sources are centred, which they all share, so the mean h serves for each.
  errors.leverage = (1 - shrinkage) * factor.whiten(sources).colwise().squaredNorm().mean();
  for (std::vector<double>& source : errors.sources) {
    for (double& move : source) move /= 1 - errors.leverage;
  }
  return shrinkage;
}

FitProblem weightedForTest(const FitProblem& problem, const MomentErrors& errors) {
  return errors.jackknife ? problem : weightedByVariance(problem, errors);
}

}  // namespace kinscope::kinship
