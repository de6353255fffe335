#include "core/mobility/local_moments.h"

#include <algorithm>

namespace kinscope {
namespace {

bool hasAnyLevel(const Stratum& stratum, const std::vector<FactorLevel>& levels) {
  return std::any_of(levels.begin(), levels.end(), [&](const FactorLevel& one) {
    return stratum.levels[one.factor] == one.level;
  });
}

// The moments of (1, u) among those of all local variables.
Matrix distanceMoments(const Window& window, const Matrix& moments) {
  const Index terms = 1 + window.place().dimensions, p = window.sample().variables();
  Matrix picked(terms, terms);
  for (Index j = 0; j < terms; ++j) {
    for (Index i = 0; i < terms; ++i) picked(i, j) = moments(i * p, j * p);
  }
  return picked;
}

bool hasFullRank(const Matrix& products) {
  return products.size() > 0 && SemidefiniteFactor(products).rank() == products.cols();
}

// The moments of (1, u) for each level of a factor; empty for a level with no rows.
std::vector<Matrix> levelMoments(const Window& window, std::size_t factor,
                                 const std::vector<FactorLevel>& leftOut) {
  std::vector<Matrix> sums(window.sample().levelCounts[factor]);
  for (const Window::Part& part : window.parts()) {
    if (hasAnyLevel(*part.stratum, leftOut)) continue;
    Matrix& sum = sums[part.stratum->levels[factor]];
    Matrix more = distanceMoments(window, part.moments);
    if (sum.size() > 0) more += sum;
    sum = std::move(more);
  }
  return sums;
}

}  // namespace

Matrix times(const Matrix& left, const Matrix& right) { return left.lazyProduct(right); }

LocalMoments::LocalMoments(const Window& window, bool intercept,
                           const std::vector<FactorLevel>& leftOut)
    : window_(&window), intercept_(intercept), links_(window.parts().size()) {
  const SortedSample& sample = window.sample();
  const Index terms = 1 + window.place().dimensions, p = sample.variables();
  for (Index term = 0; term < terms; ++term) {
    for (Index j = 0; j < sample.regressors; ++j) {
      regressors_.push_back(term * p + sample.instruments + j);
    }
    if (intercept) regressors_.push_back(term * p);
  }
  std::vector<Index> firstLevels;
  Index dummies = sample.levelCounts.empty() && intercept ? 1 : 0;
  for (const Index count : sample.levelCounts) {
    firstLevels.push_back(firstLevels.empty() ? 0 : dummies - 1);
    dummies = firstLevels.back() + count;
  }
  const Index columns = (dummies + firstCovariate() - 1) * terms;
  qq_.setZero(columns, columns);
  qa_.setZero(columns, p * terms);
  aa_.setZero(p * terms, p * terms);

  for (std::size_t j = 0; j < links_.size(); ++j) {
    const Window::Part& part = window.parts()[j];
    if (hasAnyLevel(*part.stratum, leftOut)) continue;
    std::vector<Link>& links = links_[j];
    links.reserve((firstLevels.size() + sample.instruments) * terms);
    const auto link = [&](Index instrument, Index variable) {
      for (Index t = 0; t < terms; ++t) links.push_back({instrument * terms + t, t * p + variable});
    };
    if (firstLevels.empty() && intercept) link(0, 0);
    for (std::size_t f = 0; f < firstLevels.size(); ++f) {
      if (f == 0 || part.stratum->levels[f] > 0) link(firstLevels[f] + part.stratum->levels[f], 0);
    }
    for (Index v = 1; v < firstCovariate(); ++v) link(dummies + v - 1, v);

    for (const Link& one : links) {
      for (const Link& other : links) {
        qq_(one.instrument, other.instrument) += part.moments(one.variable, other.variable);
      }
      qa_.row(one.instrument) += part.moments.row(one.variable);
    }
    aa_ += part.moments;
    rows_ += part.count;
    squaredWeights_ += part.squaredWeights;
    squaredClusterWeights_ += part.squaredClusterWeights;
  }
  line_ = distanceMoments(window, aa_);
  if (sample.covariates > 0) takeOutCovariates();
}

Index LocalMoments::firstCovariate() const {
  return window_->sample().instruments - window_->sample().covariates;
}

void LocalMoments::takeOutCovariates() {
  const Index count = window_->sample().covariates, first = firstCovariate();
  const Index terms = line_.rows(), p = window_->sample().variables();
  // A covariate that is a line in z1 here, such as a dummy with no case, would take the intercept.
  Matrix withLine(terms + count, terms + count);
  const auto variable = [&](Index j) { return j < terms ? j * p : first + j - terms; };
  for (Index j = 0; j < withLine.cols(); ++j) {
    for (Index i = 0; i < withLine.rows(); ++i) withLine(i, j) = aa_(variable(i), variable(j));
  }
  std::vector<bool> aside = SemidefiniteFactor(std::move(withLine)).aside();
  aside.erase(aside.begin(), aside.begin() + terms);
  const SemidefiniteFactor factor(aa_.block(first, first, count, count), std::move(aside));
  covariateCount_ = factor.rank();
  const Matrix qc = qa_.middleCols(first, count), ac = aa_.middleCols(first, count);
  covariateInverse_ = factor.solve(Matrix::Identity(count, count));
  qOnCovariates_ = factor.solve(qc.transpose());
  aOnCovariates_ = factor.solve(ac.transpose());

  const Vector qSquares = qq_.diagonal(), aSquares = aa_.diagonal();
  qq_ -= times(qc, qOnCovariates_);
  qa_ -= times(qc, aOnCovariates_);
  aa_ -= times(ac, aOnCovariates_);
  // Rounding would otherwise pass for what the covariates leave of a variable that they explain.
  for (Index j = 0; j < qq_.cols(); ++j) {
    if (qq_(j, j) > 1e-10 * qSquares[j]) continue;
    qq_.col(j).setZero();
    qq_.row(j).setZero();
    qa_.row(j).setZero();
  }
  for (Index j = 0; j < aa_.cols(); ++j) {
    if (aa_(j, j) > 1e-10 * aSquares[j]) continue;
    aa_.col(j).setZero();
    aa_.row(j).setZero();
    qa_.col(j).setZero();
  }
}

Vector LocalMoments::covariateEffects(Index variable) const {
  return aOnCovariates_.col(variable) -
         times(qOnCovariates_, SemidefiniteFactor(qq_).solve(qa_.col(variable)));
}

std::vector<LocalMoments::Link> LocalMoments::covariateLinks() const {
  std::vector<Link> links(window_->sample().covariates);
  for (Index j = 0; j < std::ssize(links); ++j) links[j] = {qq_.rows() + j, firstCovariate() + j};
  return links;
}

Matrix LocalMoments::beforeNetting(const Matrix& metric, bool withCovariates) const {
  const Index count = window_->sample().covariates, m = metric.rows();
  if (count == 0) return metric;
  const Matrix across = -times(qOnCovariates_, metric);
  Matrix longer(m + count, m + count);
  longer.topLeftCorner(m, m) = metric;
  longer.bottomLeftCorner(count, m) = across;
  longer.topRightCorner(m, count) = across.transpose();
  longer.bottomRightCorner(count, count) = -times(across, qOnCovariates_.transpose());
  if (withCovariates) longer.bottomRightCorner(count, count) += covariateInverse_;
  return longer;
}

Matrix LocalMoments::qw() const {
  Matrix picked(qa_.rows(), std::ssize(regressors_));
  for (Index j = 0; j < picked.cols(); ++j) picked.col(j) = qa_.col(regressors_[j]);
  return picked;
}

bool LocalMoments::spansSlopes() const { return hasFullRank(line_); }

double LocalMoments::effectiveRows() const {
  return squaredWeights_ > 0 ? line_(0, 0) * line_(0, 0) / squaredWeights_ : 0;
}

double LocalMoments::effectiveClusters() const {
  if (window_->sample().clusters.empty() || squaredWeights_ == 0) return effectiveRows();
  if (window_->treeHoldsClusters()) return line_(0, 0) * line_(0, 0) / squaredClusterWeights_;
  return line_(0, 0) * line_(0, 0) / window_->clusterSquares(weightScores(), squaredWeights_);
}

WindowScores LocalMoments::weightScores() const {
  Matrix ones = Matrix::Zero(aa_.rows(), std::ssize(links_));
  for (Index j = 0; j < ones.cols(); ++j) ones(0, j) = links_[j].empty() ? 0 : 1;
  return {ones, ones};
}

Matrix LocalMoments::productsWithLine(Index variable) const {
  Matrix products = Matrix::Zero(line_.rows(), 1);
  for (Index t = 0; intercept_ && t < products.rows(); ++t) {
    products(t, 0) = aa_(t * window_->sample().variables(), variable);
  }
  return products;
}

WindowScores LocalMoments::firstStageScores(Index regressor, const SemidefiniteFactor& instruments,
                                            const SemidefiniteFactor& exogenous) const {
  const Index x = regressors_[regressor];
  const Matrix onLine = exogenous.solve(productsWithLine(x));
  Vector beyondLine = qa_.col(x);
  for (Index t = 0; t < onLine.rows(); ++t) {
    beyondLine -= onLine(t, 0) * qa_.col(t * window_->sample().variables());
  }
  return scores(0, -Vector::Unit(regressor + 1, regressor), instruments.solve(qa_.col(x)),
                instruments.solve(beyondLine));
}

std::vector<WindowScores> LocalMoments::supportScores() const {
  std::vector<WindowScores> all = {weightScores()};
  const Index regressors = window_->sample().regressors;
  if (regressors == 0) return all;
  const SemidefiniteFactor instruments(qq_), exogenous(distanceMoments(*window_, aa_));
  for (Index j = 0; j < regressors; ++j) all.push_back(firstStageScores(j, instruments, exogenous));
  return all;
}

void LocalMoments::describeFirstStage(WindowSupport& support) const {
  const SortedSample& sample = window_->sample();
  const SemidefiniteFactor instruments(qq_), exogenous(distanceMoments(*window_, aa_));
  support.columns = static_cast<int>(instruments.rank() + covariateCount_);
  support.excluded = static_cast<int>(instruments.rank() - (intercept_ ? exogenous.rank() : 0));
  support.firstStageF.assign(sample.regressors, kMissing);
  for (Index j = 0; j < sample.regressors && support.excluded > 0; ++j) {
    const Index x = regressors_[j];
    const double explained = instruments.whiten(qa_.col(x)).squaredNorm();
    const double gain = explained - exogenous.whiten(productsWithLine(x)).squaredNorm();
    const double rest = aa_(x, x) - explained;
    if (!(rest > 1e-10 * aa_(x, x))) continue;
    double size = effectiveRows();
    if (sample.sampling.errors() == StandardErrors::Cluster) {
      size /= std::max(window_->designEffect(firstStageScores(j, instruments, exogenous)), 1.0);
    }
    support.firstStageF[j] =
        std::max(gain, 0.0) / support.excluded * std::max(size - support.columns, 0.0) / rest;
  }
}

double LocalMoments::residualSlope(Index regressor) const {
  const Index x = regressors_[regressor];
  const Vector stage = SemidefiniteFactor(qq_).solve(qa_.col(x));
  return (aa_(x, outcome()) - stage.dot(qy())) / (aa_(x, x) - stage.dot(qa_.col(x)));
}

Matrix LocalMoments::spelled(const Vector& variables, const Vector& instruments) const {
  Vector shared = variables;
  if (const Index count = window_->sample().covariates; count > 0) {
    shared.segment(firstCovariate(), count) -= times(aOnCovariates_, variables);
    if (instruments.size() > 0) {
      shared.segment(firstCovariate(), count) -= times(qOnCovariates_, instruments);
    }
  }
  Matrix columns = Matrix::Zero(shared.size(), std::ssize(links_));
  for (Index j = 0; j < columns.cols(); ++j) {
    if (links_[j].empty()) continue;
    columns.col(j) = shared;
    if (instruments.size() == 0) continue;
    for (const Link& link : links_[j]) columns(link.variable, j) += instruments[link.instrument];
  }
  return columns;
}

WindowScores LocalMoments::scores(double outcomeShare, const Vector& coefficients,
                                  const Vector& fitted, const Matrix& influence) const {
  const Index parts = std::ssize(links_), estimates = influence.cols();
  Vector own = outcomeShare * Vector::Unit(aa_.rows(), outcome());
  for (Index k = 0; k < coefficients.size(); ++k) own[regressors_[k]] -= coefficients[k];
  WindowScores scores{spelled(own, -fitted), Matrix(aa_.rows(), parts * estimates)};
  own.setZero();
  for (Index c = 0; c < estimates; ++c) {
    const Matrix columns = spelled(own, influence.col(c));
    for (Index j = 0; j < parts; ++j) scores.influences.col(j * estimates + c) = columns.col(j);
  }
  return scores;
}

std::vector<FactorLevel> sparseLevels(const Window& first, const Window& second) {
  const std::size_t factors = first.sample().levelCounts.size();
  std::vector<FactorLevel> sparse;
  // Leaving out the rows of one factor's level can thin a level of another.
  for (std::size_t factor = 0, settled = 0; settled < factors; factor = (factor + 1) % factors) {
    const std::vector<Matrix> one = levelMoments(first, factor, sparse);
    const std::vector<Matrix> other = levelMoments(second, factor, sparse);
    ++settled;
    for (std::size_t level = 0; level < one.size(); ++level) {
      if (one[level].size() + other[level].size() == 0) continue;
      if (hasFullRank(one[level]) && hasFullRank(other[level])) continue;
      sparse.push_back({factor, static_cast<Code>(level)});
      settled = 1;
    }
  }
  return sparse;
}

}  // namespace kinscope
